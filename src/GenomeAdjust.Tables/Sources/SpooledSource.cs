using Microsoft.Win32.SafeHandles;

namespace GenomeAdjust.Tables.Sources;

/// <summary>
/// Bytes that could be read only once, kept in a file without a name. No other process can reach them.
/// </summary>
internal sealed class SpooledSource(string name, SafeFileHandle spool, long length)
    : Source(name, new FileIdentity(new FileNode(-1, spool.DangerousGetHandle()), length, 0, IsRegular: false))
{
    /// <summary>Copies a pipe, and closes it.</summary>
    public static SpooledSource Of(string name, string tempFolder, Stream pipe)
    {
        using Stream owned = pipe;
        byte[] buffer = new byte[1 << 20];
        return Of(
            name,
            tempFolder,
            sink =>
            {
                for (int read; (read = owned.Read(buffer)) > 0;)
                    sink.Write(buffer.AsSpan(0, read));
            }
        );
    }

    public static SpooledSource Of(string name, string tempFolder, Action<Sink> write)
    {
        SafeFileHandle spool = Posix.CreateUnnamed(tempFolder);
        using var sink = new Spooling(spool, $"a copy of {name} in {tempFolder}");
        write(sink);
        return new SpooledSource(name, spool, sink.Position);
    }

    public override SourceReader Open() =>
        new OpenFile(Name, new SafeFileHandle(spool.DangerousGetHandle(), ownsHandle: false));

    public override void Dispose()
    {
        spool.Dispose();
        base.Dispose();
    }

    /// <summary>Unlike an output, a spool need never reach the disk.</summary>
    private sealed class Spooling(SafeFileHandle spool, string name) : Sink(name)
    {
        public override void Dispose() { }

        protected override void Append(ReadOnlySpan<byte> bytes) => RandomAccess.Write(spool, bytes, Position);
    }
}
