using FairTS.Orchestrator.Failover;
using FairTS.Orchestrator.Journal;
using FairTS.Orchestrator.Model;
using FairTS.Orchestrator.Settings;
using FairTS.Orchestrator.State;
using FairTS.Orchestrator.Tasks;
using FairTS.Scheduling;
using FairTS.Scheduling.Stepping;
using Microsoft.Extensions.Logging;

namespace FairTS.Orchestrator.Sites;

/// <summary>A task, and why it waits if it does.</summary>
internal sealed record TaskDescription(TaskRecord Task, WaitReason? Wait, StepClock Clock);

/// <summary>Every task on record at one moment, in the engine's order.</summary>
/// <param name="Forgotten">How many ended tasks the site no longer keeps.</param>
internal sealed record SiteExport(
    IReadOnlyList<TaskRecord> Tasks, Capacity Capacity, long Forgotten);

/// <summary>
/// A live site, safe to call from any thread. A call returns once its change is stored, and
/// throws <see cref="SiteUnavailableException"/> unless this server holds the site.
/// </summary>
internal sealed class Site(SiteSetup setup, ILogger<Site> log) : IAsyncDisposable
{
    // A store that hangs must not hold up a stop: the site loses nothing by ending abruptly.
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(3);

    private readonly SiteThread _thread = new();
    private SiteLoop? _loop;

    public SiteSetup Setup => setup;

    public SiteStatus Status =>
        _loop?.Status ?? new SiteStatus(SiteRole.Starting, "the server is starting");

    public int ConnectedDevices => _loop?.State?.ConnectedDevices ?? 0;

    /// <summary>
    /// Ends when the site has stopped. It faults if the store turns out to be corrupt or too new,
    /// which should end the server.
    /// </summary>
    public Task Completion => _thread.Completion;

    /// <summary>
    /// Returns after the first attempt to hold the site. A standby, or a server whose store is
    /// away, keeps trying.
    /// </summary>
    /// <exception cref="BadInputException">
    /// The policy is unusable, or the store is corrupt, too new, in use or not ours to use.
    /// </exception>
    public Task StartAsync(IEnumerable<ISiteObserver> observers)
    {
        setup.Policy.Load();
        IJournalStore store =
            (IJournalStore?)PostgresStore.Of(setup) ?? new SqliteStore(setup.Data);
        var writer = new WriterThread(written: _thread.Wake);
        _loop = new SiteLoop(setup, store, TimeProvider.System, [.. observers], log)
        {
            Writer = writer,
        };
        return _thread.Start(_loop, store, writer);
    }

    /// <summary>
    /// Commits what has been received, ends the devices' streams and lets go of the store.
    /// </summary>
    public async Task StopAsync()
    {
        _thread.Dispose();
        if (_loop is not null)
            await Completion.WaitAsync(StopLimit)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync() => await StopAsync();

    /// <summary>
    /// Reads stored state on the loop. The function must be quick, and must return nothing that the
    /// loop still changes.
    /// </summary>
    public Task<T> ReadAsync<T>(Func<SiteState, T> read) =>
        CallAsync<T>(null, (site, _) => read(site));

    public Task<IReadOnlyList<TaskRecord>> ListAsync(TaskFilter filter, int limit) =>
        ReadAsync<IReadOnlyList<TaskRecord>>(
            site => [.. site.Tasks.Matching(filter).Take(limit).Select(task => task.Copy())]);

    /// <summary>Null if no task matches.</summary>
    /// <exception cref="BadInputException">Several tasks match.</exception>
    public Task<TaskDescription?> DescribeAsync(
        TaskFilter filter) => ReadAsync(site => site.Tasks.Only(filter) is { } task
        ? new TaskDescription(
            task.Copy(),
            task.State == TaskState.Waiting ? site.Engine.Explain(task.EngineTask!) : null,
            site.Clock)
        : null);

    public Task<SiteExport> ExportAsync() => ReadAsync(site => new SiteExport(
        [.. site.Tasks.After(-1).Select(task => task.Copy())],
        site.Engine.Capacity,
        site.Engine.Figures.Tasks - site.Tasks.Count));

    /// <summary>
    /// Returns the task as it then is, or null if none matches. One that its device ends runs until
    /// the device has stopped it.
    /// </summary>
    /// <exception cref="BadInputException">Several tasks match.</exception>
    public Task<TaskRecord?> CancelAsync(TaskFilter filter, string reason) => CallAsync(
        site =>
        {
            var task = site.Tasks.Only(filter);
            if (task is not null)
                site.Stop(task, SiteLimits.Reason(reason));
            return task;
        },
        (_, task) => task?.Copy());

    /// <summary>
    /// Makes a change on the loop. It may throw <see cref="BadInputException"/> only before it has
    /// changed anything.
    /// </summary>
    public Task<T> ChangeAsync<T>(Func<SiteState, T> change) => CallAsync(change);

    /// <summary>
    /// Swaps the policy, or returns null if <paramref name="ifActive"/> names a version that is no
    /// longer active.
    /// </summary>
    /// <exception cref="BadInputException">
    /// The name is unknown or the model unusable; the old policy goes on serving.
    /// </exception>
    public async Task<PolicyVersion?> UsePolicyAsync(
        PolicyChoice choice, PolicySource source, string note, int? ifActive = null)
    {
        if (choice.IsProgram)
            choice = choice with
            {
                Fallback = await ReadAsync(
                    site => site.Policy.Choice.Fallback ?? site.Policy.Choice),
            };
        var policy = choice.Load();
        return await CallAsync(
            site => ifActive is null || ifActive == site.Policy.Number
                ? site.Use(choice, policy, source, note)
                : null);
    }

    /// <summary>
    /// Makes a new version from an earlier one, by default the one before the active one.
    /// </summary>
    /// <exception cref="BadInputException">The history has no such version.</exception>
    public async Task<PolicyVersion> RollbackAsync(int? version, string note)
    {
        var history = await PolicyHistoryAsync();
        var target = history.FirstOrDefault(
            past => past.Number == (version ?? history[^1].Number - 1)) ?? throw new BadInputException(
            version is null
                ? "there is no earlier policy to roll back to"
                : $"there is no policy version {version}: the history has {history[0].Number} to {history[^1].Number}");
        var fullNote = $"to version {target.Number} {note}".TrimEnd();
        return (await UsePolicyAsync(target.Choice, PolicySource.Rollback, fullNote))!;
    }

    /// <summary>Oldest first; the last one is active.</summary>
    public Task<IReadOnlyList<PolicyVersion>> PolicyHistoryAsync() =>
        ReadAsync<IReadOnlyList<PolicyVersion>>(site => [.. site.PolicyHistory]);

    /// <summary>Hands a command to the loop, waiting while its inbox is full.</summary>
    public ValueTask PostAsync(SiteCommand command, CancellationToken cancel = default)
    {
        // The loop of a server that does not hold the site may be waiting for the store, and a
        // refusal should be quick.
        if (Status.Problem is not { } problem)
            return _thread.PostAsync(command, cancel);
        command.Fail(problem);
        return ValueTask.CompletedTask;
    }

    private async Task<T> CallAsync<T>(
        Func<SiteState, T>? change, Func<SiteState, T, T>? read = null)
    {
        var call = new SiteCall<T>(change, read);
        await PostAsync(call);
        return await call.Result;
    }
}
