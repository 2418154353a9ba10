using FairTS.Scheduling;
using Npgsql;

namespace FairTS.Orchestrator.Tests;

public sealed class PostgresUrlTests
{
    [Fact]
    public void A_url_gives_its_parts_unescaped()
    {
        var settings = PostgresUrl.Parse("postgresql://fog%20user:p%40ss%2F:;x@db.example:6543/sites?sslmode=verify-full\n");

        Assert.Equal(
            ("fog user", "p@ss/:;x", "db.example", 6543, "sites", SslMode.VerifyFull),
            (settings.Username, settings.Password, settings.Host, settings.Port, settings.Database, settings.SslMode));
    }

    [Theory]
    [InlineData("postgres://db/sites", "db")]
    [InlineData("postgres://[::1]/sites", "::1")]
    [InlineData("postgres:///sites?host=/run/postgresql", "/run/postgresql")]
    public void The_port_and_the_user_may_be_left_out(string url, string host) =>
        Assert.Equal((host, 5432, null), (PostgresUrl.Parse(url).Host, PostgresUrl.Parse(url).Port, PostgresUrl.Parse(url).Username));

    [Theory]
    [InlineData("Host=db;Password=hunter2")]
    [InlineData("mysql://user:hunter2@db/sites")]
    [InlineData("postgres://user:hunter2@db:port/sites")]
    [InlineData("postgres://user:12/hunter2@db/sites")]
    [InlineData("postgres://user:12#hunter2@db/sites")]
    [InlineData("postgres://user:12?hunter2@db/sites")]
    [InlineData("postgres://db/sites?sslmode=hunter2")]
    [InlineData("postgres://db/sites?port=hunter2")]
    [InlineData("postgres:///sites?password=hunter2")]
    public void An_unusable_url_is_refused_without_showing_it(string url) =>
        Assert.DoesNotContain("hunter2", Assert.Throws<BadInputException>(() => PostgresUrl.Parse(url)).ToString());
}
