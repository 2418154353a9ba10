using FairTS.V1;

namespace FairTS.Shared;

/// <summary>
/// A device's side of the protocol across any number of streams: what to send again, what is news,
/// and when a lease ends. It has no I/O, clock or thread of its own, so that a simulation can drive
/// it. Times are on any monotonic clock.
/// </summary>
internal sealed partial class DeviceSession(
    string device, string instance, Random random, Action<SessionTask, TaskNews> report)
{
    public const string LeaseLost = "the lease was not renewed in time";

    private const int MaxNameLength = 128;
    private const int MaxReasonLength = 256;

    private readonly Dictionary<string, SessionTask> _open = [];
    private readonly PriorityQueue<SessionTask, TimeSpan> _alarms = new();
    private readonly Outbox _outbox = new();
    private long _nextOrder;

    /// <summary>The sites to which this one may refer a task.</summary>
    public IReadOnlyCollection<string> TrustedSites { get; init; } = [];

    /// <summary>Set if this session is with a site that the device was referred to.</summary>
    public Referred? Visit { get; init; }

    /// <summary>The site's greeting on the present stream, or null between streams.</summary>
    public Welcome? Welcome { get; private set; }

    /// <summary>The tasks that have not been heard to end.</summary>
    public IReadOnlyDictionary<string, SessionTask> Open => _open;

    /// <summary>Whether some work may still go on without word from the site.</summary>
    public bool HoldsLease =>
        _open.Values.Any(task => task is { NeedsLease: true, Lease: not null });

    /// <summary>
    /// When <see cref="Tick"/> or <see cref="NextRequest"/> next has something to do by itself.
    /// </summary>
    public TimeSpan? NextAlarm
    {
        get
        {
            var acknowledge = Welcome is null ? null : _outbox.AcknowledgeBy;
            if (!_alarms.TryPeek(out _, out var due))
                return acknowledge;
            return acknowledge < due ? acknowledge : due;
        }
    }

    /// <summary>
    /// Takes on a task, or with no <paramref name="submit"/> watches one. An id that is still open
    /// gives the same task.
    /// </summary>
    /// <exception cref="ArgumentException">The id is open with other content.</exception>
    public SessionTask Submit(string id, Submit? submit, object? tag = null)
    {
        if (_open.TryGetValue(id, out var known))
        {
            var isSame = submit is null || submit.Equals(known.Submit);
            return isSame ? known : throw new ArgumentException($"'{id}' names another task");
        }

        var task = _open[id] = new SessionTask(id, submit, _nextOrder++, tag);

        // An oversized message would end every stream that carried it, and the other tasks with it.
        if (id.Length > MaxNameLength)
            Refuse(task, $"the id is longer than {MaxNameLength} characters");
        else if (submit?.CalculateSize() > Outbox.MaxSubmitBytes)
            Refuse(task, $"the request is larger than {Outbox.MaxSubmitBytes} bytes");
        else
            Owe(task, Owed.SubmitOrWatch);
        return task;
    }

    /// <summary>
    /// Goes on with a task that its home sent here, and with what was wished of it.
    /// </summary>
    /// <param name="arrival">When to submit it, if not at once.</param>
    public void TakeOver(SessionTask sent, TimeSpan? arrival)
    {
        var task = _open[sent.Id] = new SessionTask(sent.Id, sent.Submit, _nextOrder++, sent.Tag)
        {
            BroughtBy = sent.SentAway,
            MayRepeat = sent.MayRepeat,
            IsUnderWay = arrival is not null,
        };
        if (sent.WantsCancel)
            Cancel(task);
        else if (arrival is { } due)
            Alarm(task, due);
        else
            Owe(task, Owed.SubmitOrWatch);
    }

    /// <summary>Tells a home that a task that it referred has ended.</summary>
    public void Acknowledge(string id, TimeSpan now) => _outbox.Acknowledge(id, now);

    public void Cancel(SessionTask task)
    {
        if (task.IsOver || task.WantsCancel)
            return;
        task.WantsCancel = true;
        var wasNeverSent = task is { FirstSentInStep: null, Submit: not null };
        if (wasNeverSent && task.BroughtBy is not { IsRepeat: true })
            End(task, TaskOutcome.Cancelled);
        else
            Owe(task, Owed.Cancel);
    }

    /// <summary>
    /// Reports the end of a started task that its device ends. The first report counts.
    /// </summary>
    public void Finish(SessionTask task, bool succeeded, string reason = "")
    {
        if (task.Outcome is not null || task.Finish is not null)
            return;
        var shortened = reason[..Math.Min(reason.Length, MaxReasonLength)];
        task.Finish = new Finish { Succeeded = succeeded, Reason = shortened };
        Owe(task, Owed.Finish);
    }

    /// <summary>
    /// The first request of a new stream. Nothing more is sent until the site's welcome is
    /// received.
    /// </summary>
    public ConnectRequest Hello()
    {
        Disconnected();
        var hello = new Hello
        {
            Device = device,
            Instance = instance,
            TrustedSites = { TrustedSites },
            Home = Visit?.Home ?? "",
        };
        return new ConnectRequest { Hello = hello };
    }

    public void Disconnected()
    {
        Welcome = null;
        _outbox.Restart();
    }

    public bool HasRequest(TimeSpan now) => Welcome is not null && _outbox.HasCommands(now);

    /// <summary>The next batch, to be sent at once, or null if there is none.</summary>
    public ConnectRequest? NextRequest(TimeSpan now)
    {
        Tick(now);
        return Welcome is null ? null : _outbox.Take(now, Welcome.NextStep);
    }

    public void HurryAcknowledgements() => _outbox.HurryAcknowledgements();

    /// <summary>
    /// Retries, renews and gives up leases that are due. It must be called between streams too.
    /// </summary>
    public void Tick(TimeSpan now)
    {
        while (_alarms.TryPeek(out var task, out var due) && due <= now)
        {
            _alarms.Dequeue();
            if (task.NeedsLease && task.LeaseEnd <= now)
                Stop(task, LeaseLost);
            if (!task.IsOver && task.Due <= now)
            {
                task.IsUnderWay = false;
                task.Due = null;
                Owe(task, task.Accepted is null ? Owed.SubmitOrWatch : Owed.Renew);
            }
        }
    }

    private void Stop(SessionTask task, string reason)
    {
        if (task.StopReason is not null || task.Outcome is not null)
            return;
        task.StopReason = reason;
        if (task.Lease is not null)
            report(task, TaskNews.MustStop);
        else if (task.Submit is not null)
            Finish(task, succeeded: false, reason);
    }

    private void Refuse(SessionTask task, string reason)
    {
        task.Refused = new Refused { Cause = RefusalCause.Invalid, Reason = reason };
        End(task, TaskOutcome.Refused);
    }

    private void End(SessionTask task, TaskOutcome outcome)
    {
        _open.Remove(task.Id);
        task.Outcome = outcome;
        report(task, TaskNews.Ended);
    }

    private void Alarm(SessionTask task, TimeSpan due)
    {
        task.Due = due;
        _alarms.Enqueue(task, due);
    }

    /// <summary>
    /// Between streams nothing is queued, because <see cref="Resume"/> works out what is owed.
    /// </summary>
    private void Owe(SessionTask task, Owed owed)
    {
        if (Welcome is not null)
            _outbox.Add(task, owed);
    }
}
