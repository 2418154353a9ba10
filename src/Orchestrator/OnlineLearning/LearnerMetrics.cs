using Prometheus;

namespace FairTS.Orchestrator;

internal sealed class LearnerMetrics
{
    private readonly Gauge _state;
    private readonly Gauge _trialSlowdown;
    private readonly Counter _iterations;
    private readonly Counter _failures;
    private readonly Counter.Child _promoted;
    private readonly Counter.Child _declined;

    public LearnerMetrics(IMetricFactory metrics)
    {
        _state = metrics.CreateGauge("fairts_learner_state", "1 for what the online learner is doing, 0 for the other states.", ["state"]);
        _trialSlowdown = metrics.CreateGauge(
            "fairts_learner_trial_slowdown", "Mean slowdown of the active policy and of the candidate in the last trial.", ["role"]);
        _iterations = metrics.CreateCounter("fairts_learner_iterations_total", "Training iterations of the online learner.");
        _failures = metrics.CreateCounter("fairts_learner_failures_total", "Failures of the online learner.");
        var trials = metrics.CreateCounter("fairts_learner_trials_total", "Trials of a candidate against the active policy.", ["outcome"]);
        (_promoted, _declined) = (trials.WithLabels("promoted"), trials.WithLabels("declined"));
    }

    public void Show(LearnerState present)
    {
        foreach (var state in Enum.GetValues<LearnerState>())
            _state.WithLabels(Words.Of(state)).Set(state == present ? 1 : 0);
    }

    public void Trained(int iterations) => _iterations.Inc(iterations);

    public void Failed() => _failures.Inc();

    public void Tried(LearnerRound round)
    {
        (round.Promoted ? _promoted : _declined).Inc();
        _trialSlowdown.WithLabels("active").Set(round.ActiveSlowdown);
        _trialSlowdown.WithLabels("candidate").Set(round.CandidateSlowdown);
    }
}
