namespace FairTS.EndToEnd.Tests;

/// <summary>The committed records of what users rely on.</summary>
internal static class Snapshot
{
    public const string HowToUpdate = "If the change is meant, run the test again with FAIRTS_UPDATE_SNAPSHOTS=1 and commit the result.";

    public static bool IsUpdating => Environment.GetEnvironmentVariable("FAIRTS_UPDATE_SNAPSHOTS") == "1";

    public static string PathOf(string name) => Repository.PathOf("tests", "EndToEnd.Tests", "Surface", name);
}
