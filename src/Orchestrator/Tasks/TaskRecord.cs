using FairTS.Orchestrator.Model;
using FairTS.Scheduling;
using FairTS.Scheduling.Stepping;

namespace FairTS.Orchestrator.Tasks;

/// <summary>
/// What the site knows of one task, also after its end. The loop owns it; other threads get a
/// <see cref="Copy"/>.
/// </summary>
internal sealed class TaskRecord(DeviceName device, TaskSpec spec, long fingerprint)
{
    public DeviceName Device { get; set; } = device;

    /// <summary>Its Id is the one that the device gave. Its Arrival is not set.</summary>
    public TaskSpec Spec { get; set; } = spec;

    /// <summary>
    /// A hash of what the device sent, which tells a resend from another task under the same id.
    /// </summary>
    public long Fingerprint { get; } = fingerprint;

    /// <summary>The task's place in the order in which the engine took tasks.</summary>
    public long Sequence { get; set; }

    public long Arrival { get; set; }

    public TaskState State { get; set; }

    public long Start { get; set; }

    /// <summary>0 unless the task is booked or has started.</summary>
    public int Multiple { get; set; }

    /// <summary>Planned, then real.</summary>
    public long Finish { get; set; }

    public double Share { get; set; }

    public StartCause StartedBy { get; set; }

    /// <summary>
    /// Why the task was rejected, cancelled or failed. On a running task: why its device has been
    /// told to stop it.
    /// </summary>
    public string? Reason { get; set; }

    /// <summary>Null unless the step has changed since the task arrived.</summary>
    public ToldSteps? Told { get; set; }

    public bool HasEnded =>
        State is not (TaskState.Waiting or TaskState.Booked or TaskState.Running);

    public bool HasStarted => Multiple > 0 && State != TaskState.Booked;

    /// <summary>
    /// The length that follows from how long real work ran; null until it ran to its end.
    /// </summary>
    public long? TrueLength => Spec.EndedByDevice && State is TaskState.Finished or TaskState.Failed
        ? Spec.LengthThatTook(Finish - Start, Multiple)
        : null;

    /// <summary>0 unless the task finished.</summary>
    public double Slowdown => State == TaskState.Finished
        ? Told?.Slowdown ?? (double)TimeToFinish / (TrueLength ?? Spec.Length)
        : 0;

    public bool MissedDeadline =>
        State == TaskState.Finished && (Told?.MissedDeadline ?? TimeToFinish > Spec.Deadline);

    public bool IsLeased => State == TaskState.Running && Spec.EndedByDevice;

    /// <summary>The device has said that it heard of the end.</summary>
    public bool IsAcknowledged { get; set; }

    /// <summary>Null once the task has ended.</summary>
    public SiteTask? EngineTask { get; set; }

    private long TimeToFinish => Finish - Arrival + Spec.Travel;

    public static TaskRecord Of(SiteTask task) => (TaskRecord)task.Tag!;

    /// <summary>An ended task changes no more, so it is its own copy.</summary>
    public TaskRecord Copy() => HasEnded ? this : (TaskRecord)MemberwiseClone();

    public void CopyFrom(SiteTask task)
    {
        var hasGrant = task.Multiple > 0;
        Sequence = task.Sequence;
        Arrival = task.Arrival;
        State = task.State;
        Finish = task.Finish;
        Reason = task.Reason;
        Multiple = task.Multiple;
        Start = hasGrant ? task.Start : 0;
        Share = hasGrant ? task.Share : 0;
        StartedBy = hasGrant ? task.StartedBy : default;
        EngineTask = task.HasEnded ? null : task;
    }

    /// <summary>What a new engine needs to go on with this task.</summary>
    public TaskCheckpoint ToCheckpoint() => new(Spec, Sequence, Arrival, State)
    {
        Start = Start,
        Multiple = Multiple,
        Share = Share,
        StartedBy = StartedBy,
        Tag = this,
    };
}
