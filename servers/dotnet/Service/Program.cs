using AsyncBench.Service.Control;

// The runner's commands get a thread of their own, so that a starved ThreadPool can still be read.
new Thread(() => Environment.Exit(ControlLoop.Run())) { Name = ControlLoop.ThreadName }.Start();
