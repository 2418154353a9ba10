namespace FairTS.Scheduling;

/// <summary>
/// The weighted max-min fair share: the site is split by weight, and what a tenant neither holds nor waits for is split again
/// among the rest.
/// </summary>
internal static class FairLevel
{
    /// <summary>Keeps a tenant that holds exactly its share from counting as above it through rounding.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>The share, per unit of weight, that each tenant may hold; infinite when there is room for all that everyone wants.</summary>
    public static double Of(SiteView site)
    {
        foreach (var tenant in site.Tenants.Active)
            tenant.Wanted = tenant.Waiting.Count == 0 ? tenant.HeldFraction : WantedFraction(site.Layout, tenant);
        for (var level = 1 / site.Tenants.ActiveWeight; ;)
        {
            var (left, weight) = (1.0, 0.0);
            foreach (var tenant in site.Tenants.Active)
                (left, weight) = tenant.Wanted <= level * tenant.Weight ? (left - tenant.Wanted, weight) : (left, weight + tenant.Weight);
            if (weight == 0)
                return double.PositiveInfinity;
            if (left / weight <= level)
                return level * (1 + Tolerance);
            level = left / weight;
        }
    }

    private static double WantedFraction(Layout layout, Tenant tenant)
    {
        var wanted = 0.0;
        for (var pool = 0; pool < tenant.Held.Length; pool++)
            wanted = Math.Max(wanted, layout.Fraction(pool, (long)Int128.Min(tenant.Held[pool] + tenant.Waiting.Demand[pool], layout.Sizes[pool])));
        return wanted;
    }
}
