using FairTS.Orchestrator.Tasks;

namespace FairTS.Orchestrator.Events;

/// <param name="Task">
/// It may have moved on since. Its request and arrival never change, nor its start once it has
/// started, nor its outcome once it has ended.
/// </param>
internal abstract record TaskEvent(long Step, TaskRecord Task) : SiteEvent(Step);

/// <summary>The engine took a task. If it rejected the task at once, its end follows.</summary>
internal sealed record TaskArrived(long Step, TaskRecord Task) : TaskEvent(Step, Task);

/// <summary>The task was booked, or went back to the queue.</summary>
internal sealed record TaskReplanned(long Step, TaskRecord Task) : TaskEvent(Step, Task);

internal sealed record TaskStarted(long Step, TaskRecord Task) : TaskEvent(Step, Task);

/// <summary>No lease is stored: the write proves that this server still held the site.</summary>
internal sealed record LeaseRenewed(long Step) : SiteEvent(Step);

/// <summary>
/// An operator cancelled a leased task, which runs until its device has stopped it.
/// </summary>
internal sealed record TaskStopping(long Step, TaskRecord Task) : TaskEvent(Step, Task);

/// <summary>A device, an operator or a lost lease ends the task. Its end follows.</summary>
internal sealed record TaskInterrupted(long Step, TaskRecord Task) : TaskEvent(Step, Task);

internal sealed record TaskEnded(long Step, TaskRecord Task) : TaskEvent(Step, Task);

/// <summary>Nothing depends on this being stored, so it waits for the next write.</summary>
internal sealed record TaskAcknowledged(long Step, TaskRecord Task) : TaskEvent(Step, Task)
{
    public override bool NeedsWrite => false;
}

internal sealed record TaskForgotten(long Step, long Sequence) : SiteEvent(Step);
