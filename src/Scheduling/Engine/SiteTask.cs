namespace FairTS.Scheduling;

public enum TaskState
{
    Waiting,

    /// <summary>Its start is set for a later step.</summary>
    Booked,
    Running,
    Finished,
    Rejected,
    Cancelled,
    Failed,
}

/// <summary>Who chose a task's start.</summary>
public enum StartCause
{
    Policy,
    MaxWait,
    FairShare,

    /// <summary>The policy left an empty site unused for too long.</summary>
    IdleLimit,
}

/// <summary>A task that a site has taken, and what has become of it. Only the engine changes it.</summary>
public sealed class SiteTask
{
    internal SiteTask(TaskSpec spec, long sequence, long arrival) => (Spec, Sequence, Arrival, Length) = (spec, sequence, arrival, spec.Length);

    public TaskSpec Spec { get; }

    /// <summary>Its place, from 0, in the order in which the site took its tasks.</summary>
    public long Sequence { get; }

    public long Arrival { get; }

    public TaskState State { get; internal set; }

    public bool HasEnded => State >= TaskState.Finished;

    public bool HasStarted => Multiple > 0 && State != TaskState.Booked;

    /// <summary>The step of its start, once it is booked or has started.</summary>
    public long Start { get; internal set; }

    /// <summary>The multiple of its demand that it was granted, or 0 if it has none.</summary>
    public int Multiple { get; internal set; }

    /// <summary>The step in which it is planned to end, or ended.</summary>
    public long Finish { get; internal set; }

    /// <summary>The dominant share of its grant: the largest fraction that it takes of a pool or the link.</summary>
    public double Share { get; internal set; }

    /// <summary>Steps from arrival to finish, over its length. It has a meaning once the task has started.</summary>
    public double Slowdown => (double)(Finish - Arrival) / Length;

    /// <summary>Why it was rejected, cancelled or failed.</summary>
    public string? Reason { get; internal set; }

    public StartCause StartedBy { get; internal set; }

    /// <summary>The submitter's own record of the task.</summary>
    internal object? Tag { get; set; }

    internal long Length { get; }

    /// <summary>What <see cref="TaskOrder.Cheapest"/> sorts by.</summary>
    internal double Cost => (double)Length * Length * Need.Share(1);

    /// <summary>Its demand in the terms of the site's present capacity.</summary>
    internal Need Need;

    internal Tenant Tenant = null!;

    // A task is in one list at a time: the queue's, or that of the moment in which it starts or ends.
    internal SiteTask? Previous;
    internal SiteTask? Next;

    internal DemandIndex.Node? IndexNode;

    internal TaskCheckpoint Checkpoint() => new(Spec, Sequence, Arrival, State, Start, Multiple, Share, StartedBy, Tag);
}
