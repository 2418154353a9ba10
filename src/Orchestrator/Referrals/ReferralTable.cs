using FairTS.Orchestrator.Model;
using FairTS.Orchestrator.Neighbours;
using FairTS.Orchestrator.Tasks;

namespace FairTS.Orchestrator.Referrals;

/// <summary>
/// The referrals that a site remembers. Forgetting one whose task has not ended could let a resend
/// run it here too, so a site with too many of those refers no more instead.
/// </summary>
internal sealed class ReferralTable
{
    /// <summary>
    /// A device that died never settles, so such a referral gives way after this long.
    /// </summary>
    public static readonly TimeSpan OpenLifetime = TimeSpan.FromDays(1);

    private readonly int _limit;
    private readonly Dictionary<(DeviceName Device, string Id), Referral> _byName = [];
    private readonly Dictionary<long, Referral> _byNumber = [];
    private readonly SortedSet<long> _numbers = [];
    private readonly SortedSet<long> _open = [];
    private readonly Dictionary<string, int> _openByTenant = [];
    private readonly EndedTasks _settled;
    private long _next;

    /// <param name="limit">Of the open ones, and of the settled ones.</param>
    public ReferralTable(int limit, IEnumerable<Referral> stored)
    {
        _limit = limit;
        _settled = new(limit);
        foreach (var referral in stored.OrderBy(referral => referral.Number))
            Keep(referral);
    }

    public Referral? Find(DeviceName device, string id) =>
        _byName.Count == 0 ? null : _byName.GetValueOrDefault((device, id));

    public IEnumerable<Referral> After(long number) =>
        _numbers.GetViewBetween(number + 1, long.MaxValue).Select(next => _byNumber[next]);

    /// <summary>The latest one that an operator's filter names.</summary>
    public Referral? Latest(TaskFilter filter) => After(-1).LastOrDefault(referral =>
        referral.Id == filter.Id
        && (filter.Device is null || filter.Device == referral.Device.Name)
        && (filter.Tenant is null || filter.Tenant == referral.Tenant));

    /// <summary>Whether one more can be kept. One tenant gets half of the room.</summary>
    public bool HasRoomFor(string tenant) =>
        _open.Count < _limit && _openByTenant.GetValueOrDefault(tenant) < Math.Max(1, _limit / 2);

    /// <summary>The oldest open referral, if it is old enough to give way.</summary>
    public Referral? Expired(DateTimeOffset now)
    {
        var oldest = _byNumber[_open.Min];
        return now - oldest.Time >= OpenLifetime ? oldest : null;
    }

    public Referral Add(TaskRecord task, NeighbourLink to, DateTimeOffset now)
    {
        var referral = new Referral
        {
            Number = _next,
            Device = task.Device,
            Id = task.Spec.Id,
            Tenant = task.Spec.Tenant,
            Fingerprint = task.Fingerprint,
            Site = to.Site,
            Delay = to.Delay,
            Time = now,
        };
        Keep(referral);
        return referral;
    }

    /// <param name="referral">An open one.</param>
    public void Settle(Referral referral)
    {
        referral.IsSettled = true;
        _open.Remove(referral.Number);
        if (--_openByTenant[referral.Tenant] == 0)
            _openByTenant.Remove(referral.Tenant);
        _settled.Add(referral.Tenant, referral.Number);
    }

    /// <summary>Forgets the oldest settled one beyond the limit, and returns it.</summary>
    public Referral? ForgetExcess()
    {
        if (_settled.TakeExcess() is not { } number)
            return null;
        var referral = _byNumber[number];
        _byName.Remove((referral.Device, referral.Id));
        _byNumber.Remove(referral.Number);
        _numbers.Remove(referral.Number);
        return referral;
    }

    private void Keep(Referral referral)
    {
        _next = referral.Number + 1;
        _byName.Add((referral.Device, referral.Id), referral);
        _byNumber.Add(referral.Number, referral);
        _numbers.Add(referral.Number);
        if (referral.IsSettled)
        {
            _settled.Add(referral.Tenant, referral.Number);
            return;
        }

        _open.Add(referral.Number);
        _openByTenant[referral.Tenant] = _openByTenant.GetValueOrDefault(referral.Tenant) + 1;
    }
}
