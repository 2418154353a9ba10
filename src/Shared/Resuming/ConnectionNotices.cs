namespace FairTS.Shared;

/// <summary>Turns the connection changes of any number of devices into a few lines for a user.</summary>
internal sealed class ConnectionNotices(string server, Action<string> notice)
{
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(15);

    private readonly Lock _gate = new();
    private TimeSpan? _lastComplaint;
    private bool _complained;

    public void Hear(string? problem)
    {
        lock (_gate)
        {
            if (problem is null && _complained)
            {
                _complained = false;
                notice($"connected to {server}");
            }
            else if (problem is not null && !(DeviceLink.Now - _lastComplaint < Quiet))
            {
                (_complained, _lastComplaint) = (true, DeviceLink.Now);
                notice($"no connection to {server}: {problem.TrimEnd('.')}; trying again");
            }
        }
    }
}
