namespace FairTS.Scheduling;

internal sealed partial class Engine
{
    /// <summary>A tenant's booked and running tasks.</summary>
    public int RunningOf(string tenant) => _site.Tenants.Find(tenant) is { } known ? known.Live - known.Waiting.Count : 0;
}
