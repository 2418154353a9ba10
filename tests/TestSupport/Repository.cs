namespace FairTS.TestSupport;

/// <summary>Finds the checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FairTS.Orchestrator.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests are not running inside a checkout.");
        return folder.FullName;
    }
}
