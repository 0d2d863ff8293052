name: async-void

claim:
  group: Failure
  title: Avoid async void
  statement: An exception in an async void method cannot be caught by its caller, and ends the process.
  headline: true
  dotnet: An async void method that throws inside its caller's try block, against an async Task method that is awaited there.
  conditions: >-
    There is no SynchronizationContext, as in ASP.NET Core and console programs. A UI framework gets the exception
    on its own thread, and may offer a handler for it.
  criterion:
    - says: Thrown after an await, it ends the process with a failing status.
      check: { metric: exit_status, of: voidThrowsLater, above: 0 }
    - says: The caller catches nothing.
      check: { metric: caught, of: voidThrowsLater, below: 1 }
    - says: Thrown before any await, it ends the process too.
      check: { metric: exit_status, of: voidThrowsAtOnce, above: 0 }
    - says: The caller still catches nothing.
      check: { metric: caught, of: voidThrowsAtOnce, below: 1 }
  control:
    - says: From an awaited Task, the caller catches the same exception.
      check: { metric: caught, of: taskThrowsLater, above: 0 }
    - says: That process ends well.
      check: { metric: exit_status, of: taskThrowsLater, below: 1 }
  advice:
    holds: Return a Task from every async method but an event handler.

probe: { class: AsyncVoid, methods: [voidThrowsLater, voidThrowsAtOnce, taskThrowsLater] }
repeats: 3
