using FairTS.Scheduling;

namespace FairTS.Orchestrator.Tasks;

/// <summary>
/// A <see cref="TaskSpec"/> as a value. The collector stops the server to move each object that
/// lives on, but a value that is stored in an old array stays where it is.
/// </summary>
internal readonly struct PackedSpec(TaskSpec spec)
{
    private readonly PackedId _id = new(spec.Id);
    private readonly long _arrival = spec.Arrival;
    private readonly long _length = spec.Length;
    private readonly long? _estimate = spec.Estimate;
    private readonly decimal _overhead = spec.Overhead;
    private readonly Resources _demand = spec.Demand;
    private readonly Amount _bandwidth = spec.Bandwidth;
    private readonly long _transfer = spec.Transfer;
    private readonly long? _deadline = spec.Deadline;
    private readonly int? _maxMultiple = spec.MaxMultiple;
    private readonly string _tenant = spec.Tenant;
    private readonly string? _home = spec.Home;
    private readonly long _travel = spec.Travel;
    private readonly bool _endedByDevice = spec.EndedByDevice;
    private readonly string? _defect = spec.Defect;

    public PackedId Id => _id;

    public string Tenant => _tenant;

    public TaskSpec Unpack() => new()
    {
        Id = _id.Unpack(),
        Arrival = _arrival,
        Length = _length,
        Estimate = _estimate,
        Overhead = _overhead,
        Demand = _demand,
        Bandwidth = _bandwidth,
        Transfer = _transfer,
        Deadline = _deadline,
        MaxMultiple = _maxMultiple,
        Tenant = _tenant,
        Home = _home,
        Travel = _travel,
        EndedByDevice = _endedByDevice,
        Defect = _defect,
    };
}
