using System.Text;

namespace FairTS.TestSupport;

/// <summary>Collects one of a process's output streams as it is written.</summary>
internal sealed class CliOutput
{
    private readonly StringBuilder _text = new();

    // Reading a pipe blocks a thread, and tests with dozens of processes would starve the pool.
    public CliOutput(StreamReader stream) =>
        Closed = Task.Factory.StartNew(() => Collect(stream), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public Task Closed { get; }

    public string WholeLines()
    {
        var text = ToString();
        return text[..(text.LastIndexOf('\n') + 1)];
    }

    public override string ToString()
    {
        lock (_text)
            return _text.ToString();
    }

    private void Collect(StreamReader stream)
    {
        var buffer = new byte[8192];
        var letters = new char[buffer.Length + 1];
        var decoder = Encoding.UTF8.GetDecoder();
        while (stream.BaseStream.Read(buffer) is > 0 and var count)
        {
            lock (_text)
                _text.Append(letters, 0, decoder.GetChars(buffer, 0, count, letters, 0));
        }
    }
}
