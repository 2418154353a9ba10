namespace FairTS.Scheduling;

/// <summary>Proposes what to start. The engine checks each proposal, so no policy can overfill a pool or break a guard.</summary>
/// <remarks>Keep no state: one instance may serve several sites, on several threads.</remarks>
public interface IPolicy
{
    string Name { get; }

    /// <summary>Called again and again within a step, until it passes or proposes something that is not allowed.</summary>
    Decision Decide(SiteView site);
}

/// <summary>A policy's answer.</summary>
public readonly struct Decision
{
    private Decision(SiteTask? task, int multiple, long? step) => (Task, Multiple, Step) = (task, multiple, step);

    /// <summary>Start nothing more until a task arrives or ends.</summary>
    public static Decision Pass => default;

    internal SiteTask? Task { get; }

    internal int Multiple { get; }

    internal long? Step { get; }

    /// <summary>Start a task now, or pass if it is null.</summary>
    public static Decision Start(SiteTask? task, int multiple = 1) => new(task, multiple, null);

    /// <summary>Start a task in this or a later step, and keep its resources for it.</summary>
    public static Decision Book(SiteTask task, int multiple, long step) => new(task, multiple, step);

    /// <summary>Pass, and be asked again in this step at the latest.</summary>
    public static Decision PassUntil(long step) => new(null, 0, step);
}
