using FairTS.Scheduling;

namespace FairTS.CustomPolicy;

/// <summary>Shortest task first. With nobody else waiting, it grants twice the demand if that speeds the task up.</summary>
internal sealed class DoubleWhenQuiet : IPolicy
{
    public string Name => "double-when-quiet";

    public Decision Decide(SiteView site)
    {
        if (site.FirstFitting(TaskOrder.Shortest) is not { } task)
            return Decision.Pass;
        var worthIt = site.WaitingCount == 1 && task.Spec.Duration(2) < task.Spec.Length && site.Fits(task, multiple: 2);
        return Decision.Start(task, worthIt ? 2 : 1);
    }
}
