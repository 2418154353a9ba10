using FairTS.Orchestrator.Model;
using FairTS.Scheduling;

namespace FairTS.Orchestrator.Tasks;

/// <summary>An ended <see cref="TaskRecord"/> as a value, like <see cref="PackedSpec"/>.</summary>
internal struct PackedTask(TaskRecord task)
{
    private readonly DeviceName _device = task.Device;
    private readonly PackedSpec _spec = new(task.Spec);
    private readonly long _fingerprint = task.Fingerprint;
    private readonly long _sequence = task.Sequence;
    private readonly long _arrival = task.Arrival;
    private readonly TaskState _state = task.State;
    private readonly long _start = task.Start;
    private readonly int _multiple = task.Multiple;
    private readonly long _finish = task.Finish;
    private readonly double _share = task.Share;
    private readonly StartCause _startedBy = task.StartedBy;
    private readonly string? _reason = task.Reason;
    private readonly ToldSteps? _told = task.Told;

    public bool IsAcknowledged { get; set; } = task.IsAcknowledged;

    public readonly (DeviceName Device, PackedId Id) Name => (_device, _spec.Id);

    public readonly string Tenant => _spec.Tenant;

    public readonly TaskRecord Unpack() => new(_device, _spec.Unpack(), _fingerprint)
    {
        Sequence = _sequence,
        Arrival = _arrival,
        State = _state,
        Start = _start,
        Multiple = _multiple,
        Finish = _finish,
        Share = _share,
        StartedBy = _startedBy,
        Reason = _reason,
        Told = _told,
        IsAcknowledged = IsAcknowledged,
    };
}
