using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace FairTS.TestSupport;

/// <summary>A PostgreSQL server of the test's own, on a free loopback port. It asks for a password, as a real one would.</summary>
public sealed class PostgresServer : IDisposable
{
    public const string Password = "s3cret-of-the-test";
    private const string User = "fairts";

    private static readonly string Programs = FindPrograms();

    private readonly TempDirectory _folder = new();
    private bool _isRunning;

    public PostgresServer()
    {
        var passwordFile = _folder.Write("password", Password);
        if (Environment.IsPrivilegedProcess)
            Run("chown", "-R", "nobody", _folder.Path);
        RunProgram("initdb", "-D", Data, "-U", User, "--pwfile", passwordFile, "-A", "scram-sha-256", "-E", "UTF8", "--locale=C", "--no-sync");
        Port = FreePort();
        Start();
    }

    public int Port { get; }

    public string Url => $"postgres://{User}:{Password}@127.0.0.1:{Port}/postgres";

    private string Data => _folder.PathOf("data");

    /// <summary>Returns once the server takes connections.</summary>
    public void Start()
    {
        var options = $"-p {Port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c shared_buffers=16MB";
        RunProgram("pg_ctl", "start", "-D", Data, "-w", "-t", "90", "-l", _folder.PathOf("log"), "-o", options);
        _isRunning = true;
    }

    /// <summary>Stops the server as a crash would, so that the next start recovers from its log.</summary>
    public void Stop()
    {
        RunProgram("pg_ctl", "stop", "-D", Data, "-w", "-m", "immediate");
        _isRunning = false;
    }

    public void Restart()
    {
        Stop();
        Start();
    }

    /// <summary>Runs SQL, and returns the rows with their columns joined by '|'.</summary>
    public string Query(string sql) => RunProgram("psql", "-XAtq", "-v", "ON_ERROR_STOP=1", "-c", sql, Url).Trim();

    public void Dispose()
    {
        if (_isRunning)
            Stop();
        _folder.Dispose();
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static string FindPrograms()
    {
        // Debian keeps the server's programs off the PATH.
        const string debian = "/usr/lib/postgresql";
        var versions = Directory.Exists(debian) ? Directory.GetDirectories(debian).OrderDescending().ToArray() : [];
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return versions.Select(version => Path.Combine(version, "bin")).Concat(path).FirstOrDefault(bin => File.Exists(Path.Combine(bin, "initdb")))
            ?? throw new InvalidOperationException("PostgreSQL's initdb was not found. Run scripts/test-tools.");
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private string RunProgram(string name, params string[] arguments) => Environment.IsPrivilegedProcess
        ? Run("setpriv", ["--reuid=nobody", "--regid=65534", "--clear-groups", Path.Combine(Programs, name), .. arguments])
        : Run(Path.Combine(Programs, name), arguments);

    private string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = _folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["HOME"] = _folder.Path, ["LC_ALL"] = "C" },
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var log = _folder.PathOf("log");
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} failed: {errors.Result}{(File.Exists(log) ? File.ReadAllText(log) : "")}");
    }
}
