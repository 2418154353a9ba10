using FairTS.Scheduling;
using Npgsql;

namespace FairTS.Orchestrator;

/// <summary>Reads the URLs that libpq reads, which Npgsql does not. No message repeats the URL, as any part may be a mistyped password.</summary>
internal static class PostgresUrl
{
    private const string Form = "postgres://USER:PASSWORD@HOST:PORT/DATABASE, with %XX for special characters in the password";

    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["host"] = "Host",
        ["port"] = "Port",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["dbname"] = "Database",
        ["options"] = "Options",
        ["sslmode"] = "SSL Mode",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["channel_binding"] = "Channel Binding",
        ["connect_timeout"] = "Timeout",
    };

    /// <exception cref="BadInputException">The text is not such a URL.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        // An @ after the host means that a / ? or # in the password cut the URL short, and the rest would be shown as a name.
        if (!Uri.TryCreate(text.Trim(), UriKind.Absolute, out var url) || url.Scheme is not ("postgres" or "postgresql")
            || url.AbsolutePath.Contains('@') || url.Fragment.Length > 0)
            throw new BadInputException($"store must be {Form}");

        var user = url.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.IdnHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Username = Part(user[0]),
            Password = Part(user.ElementAtOrDefault(1)),
            Database = Part(url.AbsolutePath.TrimStart('/')),
            Timeout = 5,
        };
        foreach (var pair in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
            Set(settings, pair.Split('=', 2));
        return string.IsNullOrEmpty(settings.Host) ? throw new BadInputException($"store names no host: it must be {Form}") : settings;
    }

    private static string? Part(string? escaped) => string.IsNullOrEmpty(escaped) ? null : Uri.UnescapeDataString(escaped);

    private static void Set(NpgsqlConnectionStringBuilder settings, string[] pair)
    {
        if (pair is not [var name, var value] || !Keywords.TryGetValue(name, out var keyword))
            throw new BadInputException($"store has an unknown parameter after its '?': known are {string.Join(", ", Keywords.Keys)}");
        try
        {
            settings[keyword] = name == "sslmode" ? Part(value)?.Replace("-", "") : Part(value);
        }
        catch (ArgumentException)
        {
            throw new BadInputException($"store has an unusable value for {name}");
        }
    }
}
