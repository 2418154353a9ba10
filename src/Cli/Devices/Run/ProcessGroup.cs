using System.ComponentModel;
using System.Runtime.InteropServices;

namespace FairTS.Cli;

/// <summary>
/// A program in a session of its own, so that one signal reaches everything that it started, and Ctrl-C reaches it only once.
/// <see cref="System.Diagnostics.Process"/> cannot start one.
/// </summary>
internal sealed class ProcessGroup
{
    public const int Kill = 9;

    private const int HangUp = 1, Interrupt = 2, Quit = 3, BrokenPipe = 13, Terminate = 15, WindowChanged = 28;
    private const int InterruptedCall = 4;
    private const short SetDefaultSignals = 0x04;

    /// <summary>More than any C library's attributes, file actions or signal set take.</summary>
    private const int OpaqueBytes = 1024;

    private ProcessGroup(int id)
    {
        Id = id;
        Exited = Task.Factory.StartNew(WaitForExit, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>The signals that a wrapper hands to its command, by their numbers on this system. The last two are USR1 and USR2.</summary>
    public static int[] PassedOn { get; } =
        [HangUp, Interrupt, Quit, Terminate, WindowChanged, .. OperatingSystem.IsMacOS() ? [30, 31] : (int[])[10, 12]];

    public int Id { get; }

    /// <summary>The program's exit code, or 128 plus the signal that ended it.</summary>
    public Task<int> Exited { get; }

    private static short NewSession => (short)(OperatingSystem.IsMacOS() ? 0x400 : 0x80);

    public static bool Interrupts(int signal) => signal is HangUp or Interrupt or Quit or Terminate;

    /// <summary>Raises SIGTERM here, so that the running command stops as it would for an operator.</summary>
    public static void TerminateThisProcess() => _ = kill(Environment.ProcessId, Terminate);

    /// <summary>Starts a program from the PATH with this process's streams, or with another input.</summary>
    /// <exception cref="Win32Exception">It cannot be started.</exception>
    public static ProcessGroup Start(string[] words, IEnumerable<string> environment, SafeHandle? input = null)
    {
        nint[] arguments = [.. words.Select(Marshal.StringToCoTaskMemUTF8), 0];
        nint[] variables = [.. environment.Select(Marshal.StringToCoTaskMemUTF8), 0];
        var (attributes, actions, defaults) = (Opaque(), Opaque(), Opaque());
        try
        {
            Check(posix_spawnattr_init(attributes));
            Check(posix_spawn_file_actions_init(actions));
            Check(posix_spawnattr_setflags(attributes, (short)(NewSession | SetDefaultSignals)));

            // .NET ignores SIGPIPE, which a command would inherit, so that `yes | head` would not end quietly.
            Check(sigaddset(defaults, BrokenPipe));
            Check(posix_spawnattr_setsigdefault(attributes, defaults));
            if (input is not null)
                Check(posix_spawn_file_actions_adddup2(actions, (int)input.DangerousGetHandle(), 0));
            Check(posix_spawnp(out var id, arguments[0], actions, attributes, arguments, variables));
            return new ProcessGroup(id);
        }
        finally
        {
            _ = posix_spawn_file_actions_destroy(actions);
            _ = posix_spawnattr_destroy(attributes);
            foreach (var text in arguments.Concat(variables))
                Marshal.FreeCoTaskMem(text);
        }
    }

    /// <summary>Signals every process of the group, and says whether there was one.</summary>
    public bool Signal(int number) => kill(-Id, number) == 0;

    /// <summary>Asks what is left of the group to end, kills it after the grace, and returns the program's exit code.</summary>
    public async Task<int> EndAsync(TimeSpan grace)
    {
        if (Signal(Terminate))
        {
            var over = Task.Delay(grace);
            while (!over.IsCompleted && Signal(0))
                await Task.Delay(10);
            Signal(Kill);
        }

        return await Exited;
    }

    private static byte[] Opaque() => GC.AllocateArray<byte>(OpaqueBytes, pinned: true);

    private static void Check(int error)
    {
        if (error != 0)
            throw new Win32Exception(error);
    }

    private int WaitForExit()
    {
        int status;
        while (waitpid(Id, out status, 0) < 0)
        {
            if (Marshal.GetLastPInvokeError() != InterruptedCall)
                throw new Win32Exception();
        }

        return (status & 0x7f) == 0 ? (status >> 8) & 0xff : 128 + (status & 0x7f);
    }

    [DllImport("libc")]
    private static extern int posix_spawnp(out int process, nint file, byte[] actions, byte[] attributes, nint[] arguments, nint[] environment);

    [DllImport("libc")]
    private static extern int posix_spawnattr_init(byte[] attributes);

    [DllImport("libc")]
    private static extern int posix_spawnattr_setflags(byte[] attributes, short flags);

    [DllImport("libc")]
    private static extern int posix_spawnattr_setsigdefault(byte[] attributes, byte[] signals);

    [DllImport("libc")]
    private static extern int posix_spawnattr_destroy(byte[] attributes);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_init(byte[] actions);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_adddup2(byte[] actions, int from, int to);

    [DllImport("libc")]
    private static extern int posix_spawn_file_actions_destroy(byte[] actions);

    [DllImport("libc")]
    private static extern int sigaddset(byte[] signals, int signal);

    [DllImport("libc", SetLastError = true)]
    private static extern int waitpid(int process, out int status, int options);

    [DllImport("libc")]
    private static extern int kill(int process, int signal);
}
