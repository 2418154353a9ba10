using FairTS.V1;

namespace FairTS.Shared;

// What the session makes of the site's responses.
internal sealed partial class DeviceSession
{
    private const int RenewalsPerTerm = 5;

    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(5);

    public void Receive(ConnectResponse response, TimeSpan now)
    {
        Tick(now);
        if (response.Welcome is { } welcome)
            Resume(welcome);
        foreach (var update in response.Updates)
        {
            if (_open.TryGetValue(update.Id, out var task))
                Apply(task, update, now);
        }
    }

    private void Resume(Welcome welcome)
    {
        Welcome = welcome;

        // Leases first, as their time is running; then in the order of submission.
        foreach (var task in _open.Values.OrderBy(task => (!task.NeedsLease, task.Order)))
        {
            var finish = task.Finish is null ? Owed.None : Owed.Finish;
            var cancel = task.WantsCancel ? Owed.Cancel : Owed.None;
            Owe(task, Owed.SubmitOrWatch | Owed.Renew | finish | cancel);
        }
    }

    private void Apply(SessionTask task, TaskUpdate update, TimeSpan now)
    {
        switch (update.UpdateCase)
        {
            case TaskUpdate.UpdateOneofCase.Accepted:
                CheckArrival(task, update.Accepted.Arrival);
                Accept(task, update.Accepted);
                break;
            case TaskUpdate.UpdateOneofCase.Refused when task.Accepted is null:
                task.Refused = update.Refused;
                if (update.Refused.Retry)
                    Defer(task, now);
                else
                    End(task, TaskOutcome.Refused);
                break;
            case TaskUpdate.UpdateOneofCase.Referred when task.Accepted is null:
                SendAway(task, update.Referred);
                break;
            case TaskUpdate.UpdateOneofCase.Referred:
                task.Contradicted = true;
                break;
            case TaskUpdate.UpdateOneofCase.Started:
                Start(task, update.Started);
                break;
            case TaskUpdate.UpdateOneofCase.Renewed when task.NeedsLease:
                Extend(task, update.Renewed, now);
                break;
            case TaskUpdate.UpdateOneofCase.Stop:
                Stop(task, update.Stop.Reason);
                break;
            case TaskUpdate.UpdateOneofCase.Ended:
                _outbox.Acknowledge(task.Id, now);
                End(task, update.Ended);
                break;
            case TaskUpdate.UpdateOneofCase.Unknown:
                var wasWithdrawn = task is { Accepted: null, WantsCancel: true, Submit: not null };
                End(task, wasWithdrawn ? TaskOutcome.Cancelled : TaskOutcome.Unknown);
                break;
        }
    }

    private static void CheckArrival(SessionTask task, long arrival) =>
        task.Contradicted |= task.Accepted is { } earlier && earlier.Arrival != arrival;

    private static void CheckStart(SessionTask task, long start, int multiple)
    {
        if (task.Started is { } earlier)
            task.Contradicted |= earlier.Start != start || earlier.Multiple != multiple;
    }

    private void Accept(SessionTask task, Accepted accepted)
    {
        if (task.Accepted is not null)
            return;
        task.Accepted = accepted;
        task.Refused = null;
        task.Due = null;
        report(task, TaskNews.Accepted);
    }

    private void SendAway(SessionTask task, Referred referral)
    {
        if (!TrustedSites.Contains(referral.Site))
        {
            Refuse(task, "the task was referred to a site that this device does not trust");
            return;
        }

        _open.Remove(task.Id);
        task.SentAway = referral;
        report(task, TaskNews.Referred);
    }

    private void Defer(SessionTask task, TimeSpan now)
    {
        var doublings = Math.Min(task.Refusals++, 10);
        var longest = Math.Min(LongestRetry.Ticks, FirstRetry.Ticks << doublings);
        Alarm(task, now + TimeSpan.FromTicks(random.NextInt64(longest / 2, longest)));
        report(task, TaskNews.Deferred);
    }

    private void Start(SessionTask task, Started started)
    {
        CheckStart(task, started.Start, started.Multiple);
        if (task.Started is not null)
            return;

        task.Started = started;
        if (task is { StartedEarlier: true, MayRepeat: false })
        {
            // The site's task is left as it is, so that the caller can still take it up.
            End(task, TaskOutcome.AlreadyStarted);
            return;
        }

        if (task.NeedsLease)
            Owe(task, Owed.Renew);
        report(task, TaskNews.Started);
    }

    private void Extend(SessionTask task, Renewed term, TimeSpan now)
    {
        var sent = TimeSpan.FromTicks(term.Number);
        var length = term.Lease.ToTimeSpan();
        var isLonger = task.LeaseEnd is not { } end || sent + length > end;

        // After a restart with a shorter lease, the first terms extend nothing. Renewals go on.
        if (isLonger || task.Due is null)
            Alarm(task, sent + length / RenewalsPerTerm);

        // A term that was used up on its way here permits no work.
        if (!isLonger || sent + length <= now)
            return;
        var first = task.Lease is null;
        task.Lease = term;
        _alarms.Enqueue(task, sent + length);
        if (first)
            report(task, TaskNews.Leased);
    }

    private void End(SessionTask task, Ended ended)
    {
        CheckArrival(task, ended.Arrival);
        CheckStart(task, ended.Start, ended.Multiple);
        if (task.Accepted is null && ended.Outcome != Outcome.Rejected)
            Accept(task, new Accepted { Arrival = ended.Arrival });
        task.Ended = ended;
        End(task, ended.Outcome switch
        {
            Outcome.Finished => TaskOutcome.Finished,
            Outcome.Rejected => TaskOutcome.Rejected,
            Outcome.Cancelled => TaskOutcome.Cancelled,
            _ => TaskOutcome.Failed,
        });
    }
}
