namespace FairTS.Scheduling;

/// <summary>What is free now, and how running and booked tasks will change that.</summary>
internal sealed class Timeline(Layout layout)
{
    public const long Never = long.MaxValue;

    private readonly int _link = layout.Link;
    private readonly Limits _limits = new();
    private int _plannedStarts;
    private bool _limitsAreStale;

    public Moments Moments { get; } = new(layout.Sizes.Length);

    /// <summary>Free thousandths per pool, then what is left of the link in this step.</summary>
    public long[] Free { get; } = [.. layout.Sizes];

    public int RunningCount { get; private set; }

    public int BookedCount { get; private set; }

    public long NextChange => Moments.Count > 0 ? Moments[0].Step : Never;

    /// <summary>What bookings and the reservation leave for tasks that start now.</summary>
    public ReadOnlySpan<Limit> Limits
    {
        get
        {
            if (_plannedStarts == 0)
                return [];
            if (_limitsAreStale)
                FindLimits();
            return _limits.First(_limits.Count);
        }
    }

    public void RenewLink() => Free[_link] = layout.Sizes[_link];

    public void Run(SiteTask task)
    {
        AddPools(Free, task, -task.Multiple);
        Free[_link] -= task.Need.Amounts[_link];
        var end = Moments.Use(task.Finish);
        AddPools(end.Change, task, task.Multiple);
        end.Ending.Append(task);
        RunningCount++;
    }

    public void Release(SiteTask task)
    {
        AddPools(Free, task, task.Multiple);
        var end = Moments.Drop(task.Finish);
        AddPools(end.Change, task, -task.Multiple);
        end.Ending.Remove(task);
        RunningCount--;
    }

    /// <summary>Moves the planned end of a running task.</summary>
    public void Extend(SiteTask task, long finish)
    {
        Release(task);
        task.Finish = finish;
        Run(task);
        Free[_link] += task.Need.Amounts[_link];
    }

    public void Book(SiteTask task)
    {
        SetAside(task, task.Multiple, task.Start, task.Finish).Starting.Append(task);
        BookedCount++;
    }

    public void Unbook(SiteTask task)
    {
        GiveBack(task, task.Multiple, task.Start, task.Finish).Starting.Remove(task);
        BookedCount--;
    }

    /// <summary>Keeps resources for a task, and returns the moment of its start.</summary>
    public Moment SetAside(SiteTask task, int multiple, long start, long finish) => Plan(Moments.Use(start), Moments.Use(finish), task, multiple, 1);

    public Moment GiveBack(SiteTask task, int multiple, long start, long finish) => Plan(Moments.Drop(start), Moments.Drop(finish), task, multiple, -1);

    /// <summary>The first step from <paramref name="from"/> in which the task fits for its whole duration, or <see cref="Never"/>.</summary>
    public long EarliestStart(SiteTask task, int multiple, long now, long from)
    {
        var (need, duration) = (task.Need.Amounts, task.Spec.Duration(multiple));
        Span<long> free = stackalloc long[Free.Length];
        Free.CopyTo(free);
        free[_link] = long.MaxValue;
        var start = !Room.Within(need, multiple, free) ? Never : from == now && need[_link] > Free[_link] ? now + 1 : from;
        for (int rank = 0, startsLeft = _plannedStarts; rank < Moments.Count; rank++)
        {
            var moment = Moments[rank];
            if (start != Never && (startsLeft == 0 || moment.Step >= start + duration))
                break;
            startsLeft -= moment.Starts;
            Apply(moment, free);
            if (!Room.Within(need, multiple, free))
                start = Never;
            else if (start == Never)
                start = Math.Max(moment.Step, from);
            if (start == moment.Step && need[_link] > layout.Sizes[_link] + moment.Change[_link])
                start++;
        }

        return start;
    }

    /// <summary>The least that each pool has free over a span of steps; then what is left of the link in the first of them.</summary>
    public void LeastFree(long now, long from, long until, Span<long> least)
    {
        Span<long> free = stackalloc long[Free.Length];
        Free.CopyTo(free);
        Free.CopyTo(least);
        least[_link] = from == now ? Free[_link] : layout.Sizes[_link];
        for (int rank = 0, startsLeft = _plannedStarts; rank < Moments.Count; rank++)
        {
            var moment = Moments[rank];
            if (moment.Step > from && (startsLeft == 0 || moment.Step >= until))
                break;
            startsLeft -= moment.Starts;
            Apply(moment, free);
            for (var pool = 0; pool < _link; pool++)
                least[pool] = moment.Step <= from ? free[pool] : Math.Min(least[pool], free[pool]);
            if (moment.Step == from)
                least[_link] += moment.Change[_link];
        }
    }

    /// <summary>What tasks that start now may still hold when the task starts in <paramref name="start"/>, without delaying it.</summary>
    public void SpareBeside(SiteTask task, long now, long start, Span<long> spare)
    {
        LeastFree(now, start, start + task.Length, spare);
        for (var pool = 0; pool < _link; pool++)
            spare[pool] -= task.Need.Amounts[pool];
        spare[_link] = long.MaxValue;
    }

    public IEnumerable<SiteTask> Running() => Enumerable.Range(0, Moments.Count).SelectMany(rank => Moments[rank].Ending.Tasks());

    public IEnumerable<SiteTask> Booked() => Enumerable.Range(0, Moments.Count).SelectMany(rank => Moments[rank].Starting.Tasks());

    private Moment Plan(Moment start, Moment end, SiteTask task, int multiple, int sign)
    {
        AddPools(start.Change, task, -sign * multiple);
        AddPools(end.Change, task, sign * multiple);
        start.Change[_link] -= sign * task.Need.Amounts[_link];
        start.Starts += sign;
        _plannedStarts += sign;
        return start;
    }

    private void AddPools(long[] vector, SiteTask task, int multiple)
    {
        var need = task.Need.Amounts;
        for (var pool = 0; pool < _link; pool++)
            vector[pool] += multiple * need[pool];
        _limitsAreStale = true;
    }

    private void Apply(Moment moment, Span<long> free)
    {
        var change = moment.Change;
        for (var pool = 0; pool < _link; pool++)
            free[pool] += change[pool];
    }

    private void FindLimits()
    {
        Span<long> free = stackalloc long[Free.Length];
        Free.CopyTo(free);
        free[_link] = long.MaxValue;
        _limits.Clear();
        for (int rank = 0, startsLeft = _plannedStarts; startsLeft > 0; rank++)
        {
            var moment = Moments[rank];
            startsLeft -= moment.Starts;
            Apply(moment, free);
            if (moment.Starts > 0)
                _limits.Add(moment.Step, free);
        }

        _limitsAreStale = false;
    }
}
