using FairTS.Scheduling;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace FairTS.Orchestrator.Journal;

/// <summary>
/// The journal as one SQLite file in a folder, which a file lock gives to one server at a time.
/// </summary>
internal sealed class SqliteStore(string folder) : IJournalStore
{
    public const string FileName = "journal.db";

    // "FRTS", which marks the file as ours.
    private const int ApplicationId = 0x46525453;
    private const int HeaderBytes = 100;

    // A checkpoint holds up the commit that sets it off, so they are kept to a quarter of SQLite's
    // default size.
    private const int CheckpointPages = 250;

    // How Linux, macOS and Windows say that another process has the lock.
    private static readonly int[] LockedCodes = [11, 35, unchecked((int)0x80070020)];

    private FileStream? _lock;
    private SqliteConnection? _writer;
    private SqliteAppender? _append;

    public string Name { get; } = Path.Combine(folder, FileName);

    public bool TryHold()
    {
        CloseWriter();
        _lock ??= Lock();
        return true;
    }

    public IEnumerable<(long Number, byte[] Bytes)> Read()
    {
        if (!File.Exists(Name) && File.Exists($"{Name}-wal"))
            throw JournalFormat.Corrupt(Name, "the file is missing, though its -wal file is there");
        if (!File.Exists(Name))
            yield break;

        // A connection that may write would fold the write-ahead log into a file that may yet be
        // refused.
        using var connection = Connection(Name, SqliteOpenMode.ReadOnly);
        using var select =
            new SqliteCommand("SELECT number, bytes FROM entries ORDER BY number", connection);
        using var rows = Checked(() => OpenEntries(select));
        while (Checked(rows.Read))
            yield return Checked(() => (rows.GetInt64(0), rows.GetFieldValue<byte[]>(1)));
    }

    public void Append(long number, ReadOnlyMemory<byte> entry, long keepFrom) =>
        (_append ??= OpenWriter()).Append(number, entry.Span, keepFrom);

    public void KeepHold()
    {
    }

    public void Dispose()
    {
        CloseWriter();
        _lock?.Dispose();
    }

    private static SqliteConnection Connection(string path, SqliteOpenMode mode) => new(
        new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(path),
            Mode = mode,
            Pooling = false,
            DefaultTimeout = 3,
        }.ToString());

    private static void Execute(SqliteConnection connection, string statements)
    {
        using var command = new SqliteCommand(statements, connection);
        command.ExecuteNonQuery();
    }

    private static long Number(SqliteConnection connection, string query)
    {
        using var command = new SqliteCommand(query, connection);
        return (long)command.ExecuteScalar()!;
    }

    private FileStream Lock()
    {
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(
                Path.Combine(folder, "lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None);
        }
        catch (IOException held) when (LockedCodes.Contains(held.HResult))
        {
            throw new BadInputException(
                $"another server is using the data folder {folder}: stop it, or give another --data",
                held);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"the data folder {folder} cannot be used: {problem.Message}", problem);
        }
    }

    private SqliteDataReader OpenEntries(SqliteCommand select)
    {
        // SQLite takes an empty file for a new database, and deletes the write-ahead log beside it.
        if (new FileInfo(Name).Length < HeaderBytes)
            throw JournalFormat.Corrupt(Name, "the file was cut short");
        var connection = select.Connection!;
        connection.Open();
        if (Number(connection, "PRAGMA application_id") != ApplicationId)
            throw new BadInputException(
                $"{Name} is another program's database. It was left as it is: give another --data");
        return Number(connection, "PRAGMA user_version") is > JournalFormat.Version and var version
            ? throw JournalFormat.TooNew(Name, version)
            : select.ExecuteReader();
    }

    private T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SqliteException problem)
            when (problem.SqliteErrorCode is SQLITE_CORRUPT or SQLITE_NOTADB or SQLITE_ERROR)
        {
            throw JournalFormat.Corrupt(Name, problem.Message.TrimEnd('.'), problem);
        }
        catch (InvalidOperationException problem)
        {
            throw JournalFormat.Corrupt(Name, "an entry has no bytes", problem);
        }
    }

    /// <summary>
    /// The file gets its name only once it is whole, so that an empty one is known to be damaged
    /// rather than new.
    /// </summary>
    private void Create()
    {
        var draft = $"{Name}.new";
        File.Delete(draft);
        using (var connection = Connection(draft, SqliteOpenMode.ReadWriteCreate))
        {
            connection.Open();
            Execute(connection, $"""
                PRAGMA journal_mode = MEMORY;
                CREATE TABLE entries (number INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
                PRAGMA application_id = {ApplicationId};
                PRAGMA journal_mode = WAL;
                """);
        }

        File.Move(draft, Name);
    }

    private SqliteAppender OpenWriter()
    {
        if (!File.Exists(Name))
            Create();
        _writer = Connection(Name, SqliteOpenMode.ReadWrite);
        _writer.Open();
        Execute(_writer, $"""
            PRAGMA journal_mode = WAL;
            PRAGMA synchronous = FULL;
            PRAGMA fullfsync = ON;
            PRAGMA secure_delete = OFF;
            PRAGMA wal_autocheckpoint = {CheckpointPages};
            PRAGMA journal_size_limit = 16777216;
            PRAGMA user_version = {JournalFormat.Version};
            """);
        return new SqliteAppender(_writer);
    }

    private void CloseWriter()
    {
        _append?.Dispose();
        _writer?.Dispose();
        _append = null;
        _writer = null;
    }
}
