using FairTS.Orchestrator.Model;
using FairTS.Orchestrator.Referrals;
using FairTS.Orchestrator.State;
using FairTS.Orchestrator.Tasks;
using FairTS.Scheduling;
using FairTS.Scheduling.Model;
using FairTS.V1;
using static FairTS.V1.TaskCommand;

namespace FairTS.Orchestrator.Devices;

/// <summary>
/// Carries out what a device asks about one task. Each command is harmless when it comes twice.
/// </summary>
internal sealed class TaskCommands(SiteState site, Followers followers)
{
    private readonly SubmitReader _reader = new(site.Setup.Step);
    private readonly Referrer _referrer = new(site);

    public void Apply(DeviceStream stream, TaskCommand command)
    {
        var task = site.Tasks.Find(stream.Device, command.Id);
        var referral = task is null ? site.Referrals.Find(stream.Device, command.Id) : null;
        switch (command.CommandCase)
        {
            case CommandOneofCase.None:
                Refuse(
                    stream,
                    command.Id,
                    RefusalCause.Invalid,
                    "the command is empty, or newer than this server");
                break;
            case CommandOneofCase.Submit:
                Submit(stream, command.Id, command.Submit, task, referral);
                break;
            case CommandOneofCase.Acknowledge when referral is not null:
                site.Settle(referral);
                break;
            case CommandOneofCase.Acknowledge:
                if (task is not null)
                    site.Acknowledge(task);
                break;
            case var _ when referral is not null:
                Repeat(stream, referral);
                break;
            case var _ when task is null:
                stream.Stage(TaskUpdates.Unknown(command.Id));
                break;
            case var kind when task.HasEnded || kind == CommandOneofCase.Watch:
                Report(stream, task);
                break;
            case CommandOneofCase.Cancel:
                followers.Follow(stream, task);
                site.Cancel(task, task.Reason ?? "cancelled by its device");
                break;
            case var _ when !task.IsLeased:
                Refuse(
                    stream,
                    command.Id,
                    RefusalCause.Invalid,
                    "only a running task with ended_by_device can be finished or renewed");
                break;
            case CommandOneofCase.Finish:
                followers.Follow(stream, task);
                site.Finish(task, command.Finish.Succeeded, FailureOf(command.Finish));
                break;
            case CommandOneofCase.Renew:
                followers.Follow(stream, task);
                Renew(stream, task, command.Renew.Number);
                break;
        }
    }

    private static string? FailureOf(Finish finish) => finish switch
    {
        { Succeeded: true } => null,
        { Reason: "" } => "its device reported a failure",
        _ => SiteLimits.Reason(finish.Reason),
    };

    private static string TenantOf(Submit submit, string scope)
    {
        if (submit.Tenant.Length > 0)
            return submit.Tenant;
        return scope.Length > 0 ? scope : TaskSpec.DefaultTenant;
    }

    private void Submit(
        DeviceStream stream, string id, Submit submit, TaskRecord? known, Referral? referral)
    {
        var travel = TravelOf(stream.Device);
        var earlier = known?.Fingerprint ?? referral?.Fingerprint;
        var scope = stream.Device.Scope;
        var tenant = TenantOf(submit, scope);
        if (scope.Length > 0 && tenant != scope)
            Refuse(
                stream,
                id,
                RefusalCause.Forbidden,
                $"the token is for tenant {Names.Quote(scope)}, not {Names.Quote(tenant)}");
        else if (!_reader.TryRead(stream.Device, id, tenant, submit, travel ?? 0, out var task, out var problem))
            Refuse(stream, id, RefusalCause.Invalid, problem);
        else if (earlier is not null && earlier != task.Fingerprint)
            Refuse(
                stream,
                id,
                RefusalCause.Conflict,
                $"id {Names.Quote(id)} already names a task of this device with other content");
        else if (known is not null)
            Report(stream, known);
        else if (referral is not null)
            Repeat(stream, referral);
        else if (travel is null)
            Refuse(
                stream,
                id,
                RefusalCause.Forbidden,
                SiteNames.NoNeighbour(stream.Device.Home!, site.Setup.Name));
        else
            Place(stream, task);
    }

    /// <summary>
    /// The steps here and back, by this site's settings. Null if the home is no neighbour.
    /// </summary>
    private long? TravelOf(DeviceName device)
    {
        if (device.Home is null)
            return 0;
        return site.Setup.Neighbours.Find(device.Home) is { } home
            ? 2 * site.Clock.StepsIn(home.Link.Delay)
            : null;
    }

    private void Place(DeviceStream stream, TaskRecord task)
    {
        if (_referrer.Choose(task.Spec, stream.TrustedSites) is { } link)
            stream.Stage(
                TaskUpdates.Referred(site.Refer(task, link), site.Setup.Name, isRepeat: false));
        else if (PassedLimit(task.Spec) is var (cause, reason))
            Refuse(stream, task.Spec.Id, cause, reason);
        else
            Accept(stream, task);
    }

    private void Repeat(DeviceStream stream, Referral referral)
    {
        if (stream.TrustedSites.Contains(referral.Site))
        {
            stream.Stage(TaskUpdates.Referred(referral, site.Setup.Name, isRepeat: true));
            return;
        }

        var reason = $"the task was referred to site {Names.Quote(referral.Site)}, which this device does not trust";
        Refuse(stream, referral.Id, RefusalCause.Conflict, reason);
    }

    private (RefusalCause, string)? PassedLimit(TaskSpec task)
    {
        var engine = site.Engine;
        var limits = site.Setup.Limits;
        var tenant = task.Tenant;
        static string Has(string who, int limit, string what) => $"the {who} has its limit of {limit} {what}";

        if (task.Home is not null && site.Visitors >= limits.MaxVisitors)
            return (RefusalCause.SiteFull, Has("site", limits.MaxVisitors, "visitors (max-visitors)"));
        if (engine.WaitingCount >= limits.MaxWaiting)
            return (RefusalCause.SiteFull, Has("site", limits.MaxWaiting, "waiting tasks (max-waiting)"));
        if (engine.RunningCount + engine.BookedCount >= limits.MaxRunning)
            return (RefusalCause.SiteFull, Has("site", limits.MaxRunning, "running tasks (max-running)"));
        if (engine.WaitingOf(tenant) >= limits.MaxTenantWaiting)
            return (
                RefusalCause.TenantFull,
                Has("tenant", limits.MaxTenantWaiting, "waiting tasks (max-tenant-waiting)"));
        if (engine.RunningOf(tenant) >= Math.Max(1, limits.MaxRunning / 2))
            return (
                RefusalCause.TenantFull,
                $"the tenant has half of the site's {limits.MaxRunning} running tasks (max-running)");
        if (!site.MakeRoomFor(tenant))
            return (RefusalCause.TooManyTenants, Has("site", limits.MaxTenants, "tenants with tasks (max-tenants)"));
        return null;
    }

    private void Accept(DeviceStream stream, TaskRecord task)
    {
        site.Submit(task);
        Report(stream, task);
    }

    private void Report(DeviceStream stream, TaskRecord task)
    {
        followers.Follow(stream, task);
        stream.Stage(task.HasEnded ? TaskUpdates.Ended(task) : TaskUpdates.Accepted(task));
        if (task.State != TaskState.Running)
            return;
        stream.Stage(TaskUpdates.Started(task, site.Clock));
        if (task.Reason is not null)
            stream.Stage(TaskUpdates.Stop(task));
    }

    private void Renew(DeviceStream stream, TaskRecord task, long number)
    {
        if (task.Reason is not null)
        {
            stream.Stage(TaskUpdates.Stop(task));
            return;
        }

        site.RenewLease(task);
        stream.Stage(TaskUpdates.Renewed(task, number, site.Leases));
    }

    private void Refuse(DeviceStream stream, string id, RefusalCause cause, string reason)
    {
        site.Emit(new TaskRefused(site.Now, cause));
        stream.Stage(TaskUpdates.Refused(id, cause, reason));
    }
}
