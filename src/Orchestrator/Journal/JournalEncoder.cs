using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using FairTS.Orchestrator.Events;
using FairTS.Orchestrator.Referrals;
using FairTS.Orchestrator.Settings;
using FairTS.Orchestrator.State;
using FairTS.Orchestrator.Tasks;

namespace FairTS.Orchestrator.Journal;

/// <summary>
/// Turns a site's events into entries. When the journal has grown it adds a snapshot, a slice with
/// each entry, so that no step waits for it. Once the last slice is stored, the entries from before
/// the first are dropped.
/// </summary>
internal sealed class JournalEncoder(StoredSite stored, Compaction compaction)
{
    private const int MaxDroppedPerCommit = 16;

    private readonly EntryBuffer _entry = new();

    // Those that need no write wait here for one that does: at most one for each task or referral.
    private readonly List<SiteEvent> _unwritten = [];
    private StoredSettings? _writtenSettings;
    private int _writtenPolicy = stored.Policies.Keys.LastOrDefault();
    private bool _rewritesAllTasks = stored.IsRescaled;
    private long _nextEntry = stored.NextEntry;
    private long _neededEntry = stored.NeededEntry;
    private long _oldestEntry = stored.FirstEntry;
    private long _bytesSinceSnapshot = stored.Bytes;
    private long _snapshotBytes;
    private Snapshot? _snapshot;

    /// <summary>Keeps what the next entry must hold.</summary>
    public void Note(List<SiteEvent> events)
    {
        foreach (var happened in events)
        {
            if (HasRecord(happened))
                _unwritten.Add(happened);
        }
    }

    /// <summary>All that was noted since the last entry, which must have been stored.</summary>
    /// <param name="leastBytes">A smaller entry is padded to this size.</param>
    public JournalEntry Encode(SiteState site, int leastBytes = 0)
    {
        var beginsSnapshot = BeginSnapshotIfDue();
        _entry.Begin();
        WriteSettingsAndPolicies(site);
        var changedRecords = WriteEvents();
        if (_rewritesAllTasks)
            RewriteAllTasks(site);

        // After the events, because a tenant may have come back since it was forgotten.
        var engine = beginsSnapshot ? site.Engine.Checkpoint() : site.Engine.CheckpointChanges();
        WriteJson(RecordKind.Engine, engine, JournalJson.Default.EngineCheckpoint);
        if (_snapshot is { } snapshot)
            WriteSlice(site, snapshot, compaction.SliceTasks + changedRecords);
        if (leastBytes > _entry.Length)
            _entry.Write(RecordKind.Padding, new byte[leastBytes - _entry.Length]);

        var bytes = _entry.End(_nextEntry, _neededEntry);
        _bytesSinceSnapshot += bytes.Length;
        _oldestEntry = Math.Min(_neededEntry, _oldestEntry + MaxDroppedPerCommit);
        return new JournalEntry(_nextEntry++, bytes, KeepFrom: _oldestEntry);
    }

    private static bool HasRecord(SiteEvent happened) => happened
        is (TaskEvent and not TaskInterrupted) or TaskForgotten or ReferralEvent or TenantForgotten;

    private bool BeginSnapshotIfDue()
    {
        var dueBytes = Math.Max(compaction.MinBytes, Compaction.Growth * _snapshotBytes);
        if (_snapshot is not null || _bytesSinceSnapshot <= dueBytes)
            return false;
        _snapshot = new Snapshot(_nextEntry);
        _writtenSettings = null;
        _snapshotBytes = 0;
        _bytesSinceSnapshot = 0;
        return true;
    }

    private void WriteSettingsAndPolicies(SiteState site)
    {
        if (_writtenSettings != site.Settings)
            WriteJson(RecordKind.Settings, site.Settings, JournalJson.Default.StoredSettings);
        _writtenSettings = site.Settings;
        foreach (var version in site.PolicyHistory)
        {
            if (version.Number > _writtenPolicy)
                WriteJson(RecordKind.Policy, version, JournalJson.Default.PolicyVersion);
        }

        _writtenPolicy = site.Policy.Number;
    }

    /// <returns>How many there were.</returns>
    private int WriteEvents()
    {
        _unwritten.ForEach(WriteEvent);
        var count = _unwritten.Count;
        _unwritten.Clear();
        return count;
    }

    private void WriteEvent(SiteEvent happened)
    {
        switch (happened)
        {
            case TaskArrived { Task: var task }:
                WriteTask(task);
                break;
            case TaskForgotten { Sequence: var sequence }:
                _entry.Begin(RecordKind.ForgottenTask, sequence);
                break;
            case TaskEvent { Task: var task }:
                TaskCodec.WriteProgress(_entry.Begin(RecordKind.Progress, task), task);
                break;
            case ReferralForgotten { Referral: var referral }:
                _entry.Begin(RecordKind.ForgottenReferral, referral.Number);
                break;
            case ReferralEvent { Referral: var referral }:
                WriteReferral(referral);
                break;
            case TenantForgotten { Tenant: var name }:
                _entry.Write(RecordKind.ForgottenTenant, Encoding.UTF8.GetBytes(name));
                break;
        }
    }

    private void RewriteAllTasks(SiteState site)
    {
        foreach (var task in site.Tasks.After(-1))
            WriteTask(task);
        _rewritesAllTasks = false;
    }

    private void WriteTask(TaskRecord task)
    {
        TaskCodec.WriteTask(_entry.Begin(RecordKind.Task, task), task);
        if (TaskOptions.Of(task) is not { } options)
            return;
        var json = JsonSerializer.SerializeToUtf8Bytes(options, JournalJson.Default.TaskOptions);
        var bytes = _entry.Begin(RecordKind.TaskOptions, task);
        bytes.Write7BitEncodedInt(json.Length);
        bytes.Write(json);
    }

    private void WriteReferral(Referral referral) =>
        ReferralCodec.Write(_entry.Begin(RecordKind.Referral, referral.Number), referral);

    private void WriteSlice(SiteState site, Snapshot snapshot, int count)
    {
        var before = _entry.Length;
        var policy = site.PolicyHistory.FirstOrDefault(next => next.Number > snapshot.LastPolicy);
        if (policy is not null)
        {
            WriteJson(RecordKind.Policy, policy, JournalJson.Default.PolicyVersion);
            snapshot.LastPolicy = policy.Number;
        }

        foreach (var task in site.Tasks.After(snapshot.LastTask).Take(count))
        {
            WriteTask(task);
            snapshot.LastTask = task.Sequence;
        }

        foreach (var referral in site.Referrals.After(snapshot.LastReferral).Take(count))
        {
            WriteReferral(referral);
            snapshot.LastReferral = referral.Number;
        }

        _snapshotBytes += _entry.Length - before;
        var isWhole = snapshot.LastPolicy == site.Policy.Number
            && !site.Tasks.After(snapshot.LastTask).Any()
            && !site.Referrals.After(snapshot.LastReferral).Any();
        if (!isWhole)
            return;
        _neededEntry = snapshot.FirstEntry;
        _snapshot = null;
    }

    private void WriteJson<T>(RecordKind kind, T value, JsonTypeInfo<T> type) =>
        _entry.Write(kind, JsonSerializer.SerializeToUtf8Bytes(value, type));

    private sealed record Snapshot(long FirstEntry)
    {
        public long LastTask { get; set; } = -1;

        public long LastReferral { get; set; } = -1;

        public int LastPolicy { get; set; }
    }
}
