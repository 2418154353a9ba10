using FairTS.Scheduling;

namespace FairTS.Learning;

/// <summary>
/// The paper's return from any step of a finished run. A step's reward is minus the sum of 1/length
/// over the tasks on the site, less beta times the variance of the running tasks' shares. It only
/// changes when a task arrives, starts or finishes.
/// </summary>
internal sealed class Returns
{
    private readonly List<long> _steps = [];
    private readonly List<double> _rewards = [];
    private readonly double[] _returns;
    private readonly double _discount;

    /// <param name="discount">For each step.</param>
    public Returns(IEnumerable<SiteTask> tasks, double beta, double discount)
    {
        var changes = new List<(long Step, double Urgency, int Running, double Share)>();
        foreach (var task in tasks.Where(task => task.State == TaskState.Finished))
        {
            changes.Add((task.Arrival, 1.0 / task.Spec.Length, 0, 0));
            changes.Add((task.Start, 0, 1, task.Share));
            changes.Add((task.Finish, -1.0 / task.Spec.Length, -1, task.Share));
        }

        var urgency = 0.0;
        var running = 0;
        var shares = 0.0;
        var squares = 0.0;
        foreach (var change in changes.OrderBy(change => change.Step))
        {
            urgency += change.Urgency;
            running += change.Running;
            shares += change.Running * change.Share;
            squares += change.Running * change.Share * change.Share;
            if (_steps.Count == 0 || _steps[^1] != change.Step)
            {
                _steps.Add(change.Step);
                _rewards.Add(0);
            }

            _rewards[^1] = -(urgency + (running > 1 ? beta * (squares / running - Math.Pow(shares / running, 2)) : 0));
        }

        _discount = discount;
        _returns = new double[_steps.Count];
        for (var index = _steps.Count - 2; index >= 0; index--)
            _returns[index] = From(_steps[index], index);
    }

    /// <summary>
    /// The discounted sum of the rewards of this step and all later ones. The step is not before
    /// the first arrival.
    /// </summary>
    public double From(long step)
    {
        var found = _steps.BinarySearch(step);
        var index = found >= 0 ? found : ~found - 1;
        return index < _steps.Count - 1 ? From(step, index) : 0;
    }

    private double From(long step, int index)
    {
        var steps = _steps[index + 1] - step;
        var kept = Math.Pow(_discount, steps);
        return _rewards[index] * (_discount < 1 ? (1 - kept) / (1 - _discount) : steps) + kept * _returns[index + 1];
    }
}
