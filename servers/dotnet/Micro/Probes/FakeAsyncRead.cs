namespace AsyncBench.Micro.Probes;

/// <summary>Eight slow streams, each read once through <c>ReadAsync</c>.</summary>
internal static class FakeAsyncRead
{
    private const int Streams = 8;
    private static readonly TimeSpan ReadTime = TimeSpan.FromMilliseconds(200);
    private static int blockingReadsOnPool;

    public static Task Inherited() => ReadAll(() => new SlowStream());

    public static Task Overridden() => ReadAll(() => new SlowAsyncStream());

    private static async Task ReadAll(Func<Stream> open)
    {
        var bytes = await Task.WhenAll(Enumerable.Range(0, Streams).Select(async _ =>
        {
            await using var stream = open();
            return await stream.ReadAsync(new byte[1]);
        }));
        Figures.Report("bytes_read", bytes.Sum());
        Figures.Report("blocking_reads_on_pool", blockingReadsOnPool);
    }

    private class SlowStream : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (Thread.CurrentThread.IsThreadPoolThread)
            {
                Interlocked.Increment(ref blockingReadsOnPool);
            }

            Thread.Sleep(ReadTime);
            return 1;
        }

        public override void Flush() => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }

    private sealed class SlowAsyncStream : SlowStream
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            await Task.Delay(ReadTime, cancellationToken);
            return 1;
        }
    }
}
