using FairTS.Orchestrator.Access;
using FairTS.Orchestrator.Model;
using FairTS.Orchestrator.Programs;
using FairTS.Orchestrator.Settings;
using FairTS.Scheduling;
using FairTS.V1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace FairTS.Orchestrator.Shadows;

/// <summary>Answers shadow.proto.</summary>
internal sealed class ShadowEndpoint(
    SiteSetup setup,
    SiteShadows shadows,
    WhatIf whatIf,
    ConnectedPrograms programs,
    ProgramWatch watch)
    : ShadowService.ShadowServiceBase
{
    private const long MaxSinceSeconds = 10L * 365 * 24 * 3600;

    [Allow(Audience.Viewer)]
    public override async Task<ListShadowsResponse> ListShadows(
        ListShadowsRequest request, ServerCallContext context) =>
        await shadows.CompareAsync() is var (live, trials, period, swapped)
            ? new()
            {
                Results = { Results(trials.Prepend(live)) },
                Period = period.ToDuration(),
                Swapped = swapped,
            }
            : new();

    public override async Task<SetShadowsResponse> SetShadows(
        SetShadowsRequest request, ServerCallContext context) =>
        new()
        {
            Policies = { await shadows.SetAsync(TrialPolicies.Load(request.Policies, AsShadow)) },
        };

    public override async Task<WhatIfResponse> WhatIf(
        WhatIfRequest request, ServerCallContext context)
    {
        if (request.Since is { Seconds: < 0 or > MaxSinceSeconds }
            or { Nanos: < 0 or >= Duration.NanosecondsPerSecond }
            or { Seconds: 0, Nanos: 0 })
            throw new BadInputException("since must be above 0 and at most 10 years");
        var policies = TrialPolicies.Load(request.Policies, program: _ => throw new BadInputException(
            "a what-if cannot ask a program: make it a shadow, or compare it on an export with exec:COMMAND"));
        var replay =
            await whatIf.RunAsync(policies, request.Since?.ToTimeSpan(), context.CancellationToken);
        return new()
        {
            Results = { Results(replay.Trials) },
            Tasks = replay.Tasks,
            Period = LengthOf(replay.Steps),
        };
    }

    private static IEnumerable<TrialResult> Results(
        IEnumerable<Trial> activeFirst) => activeFirst.Select((trial, index) => new TrialResult
        {
            Policy = trial.Policy,
            Active = index == 0,
            Finished = trial.Finished,
            Waiting = trial.Waiting,
            MeanSlowdown = trial.MeanSlowdown,
            P99Slowdown = trial.P99Slowdown,
            LongestWait = trial.LongestWait,
            DominantShareVariance = trial.DominantShareVariance,
            TenantFairness = trial.TenantFairness,
            SlowdownWithWaiting = trial.SlowdownWithWaiting,
            MeanWait = trial.MeanWait,
            ServiceFairness = trial.ServiceFairness,
            DroppedReason = trial.DroppedReason ?? "",
        });

    private ShadowProgram AsShadow(string name) =>
        new ShadowProgram(programs.Require(name), watch) is { IsActive: false } shadow
            ? shadow
            : throw new BadInputException(
                $"{name} is the active policy: to shadow it, start a copy under another name");

    private Duration LengthOf(long steps) =>
        new StepClock(setup.Step, 0, default).LengthOf(steps).ToDuration();
}
