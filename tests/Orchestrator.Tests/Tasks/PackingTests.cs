using System.Reflection;
using System.Runtime.CompilerServices;
using FairTS.Orchestrator.Model;
using FairTS.Orchestrator.Tasks;
using FairTS.Scheduling;

namespace FairTS.Orchestrator.Tests;

public sealed class PackingTests
{
    private static readonly DeviceName Device = new("scope", "device", "home");

    private static readonly TaskSpec Spec = new()
    {
        Id = "id",
        Arrival = 1,
        Length = 2,
        Estimate = 3,
        Overhead = 0.25m,
        Demand = Resources.Parse("cpu=4"),
        Bandwidth = Amount.FromMilli(5),
        Transfer = 6,
        Deadline = 7,
        MaxMultiple = 8,
        Tenant = "tenant",
        Home = "home",
        Travel = 9,
        EndedByDevice = true,
        Defect = "defect",
    };

    [Fact]
    public void Every_property_of_a_request_survives_packing() =>
        AssertAllSetAndEqual(Spec, new PackedSpec(Spec).Unpack());

    [Fact]
    public void Every_property_of_an_ended_task_survives_packing()
    {
        var task = new TaskRecord(Device, Spec, fingerprint: 1)
        {
            Sequence = 2,
            Arrival = 3,
            State = TaskState.Failed,
            Start = 4,
            Multiple = 5,
            Finish = 6,
            Share = 0.7,
            StartedBy = StartCause.IdleLimit,
            Reason = "reason",
            Told = new ToldSteps(8, 9, 10, 11),
            IsAcknowledged = true,
        };

        AssertAllSetAndEqual(task, new PackedTask(task).Unpack(), but: nameof(TaskRecord.EngineTask));
    }

    [Fact]
    public void Ids_of_any_length_and_alphabet_stay_whole_and_apart()
    {
        string[] ends = ["a", "b", "é", "\ud83d\ude00", "\0"];
        var ids = Enumerable.Range(0, SiteLimits.MaxNameLength)
            .SelectMany(length => ends.Select(end => new string('a', length) + end))
            .Append("")
            .ToList();
        var known = ids.ToDictionary(id => new PackedId(id));

        Assert.All(ids, id => Assert.Equal(id, new PackedId(id).Unpack()));
        Assert.All(ids, id => Assert.Equal(id, known[new PackedId(new string(id))]));
    }

    [Fact]
    public void An_ended_task_leaves_no_object_for_the_collector_to_move()
    {
        var table = new TaskTable(maxEnded: 10, []);
        var id = Guid.NewGuid();
        var objects = AddEnded(table, id);

        GC.Collect();

        Assert.DoesNotContain(objects, kept => kept.IsAlive);
        Assert.Equal(TaskState.Finished, table.Find(Device, $"{id}")?.State);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference[] AddEnded(TaskTable table, Guid id)
    {
        var task = new TaskRecord(Device, Spec with { Id = $"{id}" }, fingerprint: 0);
        table.Add(task);
        task.State = TaskState.Finished;
        table.MarkEnded(task);
        return [new(task), new(task.Spec), new(task.Spec.Id)];
    }

    /// <summary>A property that is added later has its default here, and so fails until it is packed.</summary>
    private static void AssertAllSetAndEqual<T>(T original, T unpacked, string? but = null)
    {
        var properties = typeof(T).GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        var blank = RuntimeHelpers.GetUninitializedObject(typeof(T));
        foreach (var property in properties.Where(property => property.Name != but))
        {
            if (property.CanWrite)
                Assert.False(Equals(property.GetValue(blank), property.GetValue(original)), $"{property.Name} is not set");
            Assert.Equal(property.GetValue(original), property.GetValue(unpacked));
        }
    }
}
