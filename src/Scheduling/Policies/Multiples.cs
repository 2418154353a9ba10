namespace FairTS.Scheduling;

internal static class Multiples
{
    /// <summary>The smallest multiple, up to <paramref name="most"/>, with the shortest duration.</summary>
    public static int Fastest(TaskSpec spec, int most)
    {
        if (most == 1)
            return 1;

        // Before rounding, the duration is least at the root of length / overhead and only falls until then.
        var near = spec.Overhead == 0 ? most : (int)Math.Clamp(Math.Sqrt(spec.Length / (double)spec.Overhead), 1, most);
        var high = near < most && spec.Duration(near + 1) < spec.Duration(near) ? near + 1 : near;
        var (low, shortest) = (1, spec.Duration(high));
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = spec.Duration(middle) <= shortest ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>The next multiple worth trying: each up to 4, then steps of about a third.</summary>
    public static int After(int multiple) => multiple + Math.Max(1, multiple / 3);

    /// <summary>The largest multiple that the task allows and the free pools hold, before bookings and guards.</summary>
    public static int MostFree(SiteView site, SiteTask task)
    {
        var (need, free, most) = (task.Need.Amounts, site.Timeline.Free, (long)task.Need.MostMultiple);
        for (var pool = 0; pool < need.Length - 1 && most > 1; pool++)
        {
            if (need[pool] * most > free[pool] && need[pool] > 0)
                most = free[pool] / need[pool];
        }

        return (int)Math.Max(most, 1);
    }
}
