namespace FairTS.Workloads;

/// <summary>Shows a stream's first bytes without seeking, so that pipes work too, and refuses to read past the size limit.</summary>
internal sealed class PeekedStream : Stream
{
    private const int HeadLength = 4096;

    private readonly Stream _inner;
    private readonly string _path;
    private readonly long _limit;
    private readonly byte[] _head = new byte[HeadLength];
    private long _position;

    public PeekedStream(Stream inner, string path, long limit)
    {
        (_inner, _path, _limit) = (inner, path, limit);
        Array.Resize(ref _head, inner.ReadAtLeast(_head, HeadLength, throwOnEndOfStream: false));
    }

    public ReadOnlySpan<byte> Head => _head;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => _position; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = (int)Math.Min(buffer.Length, _head.Length - _position);
        if (count > 0)
            _head.AsSpan((int)_position, count).CopyTo(buffer);
        else
            count = _inner.Read(buffer);
        _position += count;
        return _position <= _limit ? count : throw new BadInputException($"{_path} holds more than the limit of {_limit:N0} bytes, unpacked");
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _inner.Dispose();
        base.Dispose(disposing);
    }
}
