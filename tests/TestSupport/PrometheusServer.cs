using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace FairTS.TestSupport;

public sealed record PrometheusSample(IReadOnlyDictionary<string, string> Labels, double Value);

/// <summary>A real Prometheus on a free loopback port, which scrapes every second.</summary>
public sealed class PrometheusServer : IDisposable
{
    private readonly TempDirectory _folder = new();
    private readonly HttpClient _http = new();
    private CliProcess _process;

    /// <summary>Returns once every target has been scraped, which takes Prometheus about 5 s.</summary>
    /// <param name="httpAddresses">As the servers print them, such as <c>http://127.0.0.1:7421</c>.</param>
    public static async Task<PrometheusServer> Scraping(IReadOnlyList<string> httpAddresses, string token = null, string caFile = null)
    {
        var prometheus = new PrometheusServer();
        try
        {
            await prometheus.Start([.. httpAddresses.Select(address => new Uri(address))], token, caFile);
            await Wait.Until(async () => (await prometheus.Query("up == 1")).Count == httpAddresses.Count, "Prometheus has scraped every target");
            return prometheus;
        }
        catch
        {
            prometheus.Dispose();
            throw;
        }
    }

    /// <summary>Runs <c>promtool</c> to its end.</summary>
    public static async Task<CliResult> Promtool(string[] arguments, string stdin = "")
    {
        using var process = Launch("promtool", arguments);
        await process.Stdin.WriteAsync(stdin);
        process.Stdin.Close();
        return await process.Exited();
    }

    /// <summary>An instant query. One that Prometheus cannot parse fails the test.</summary>
    public async Task<IReadOnlyList<PrometheusSample>> Query(string expression)
    {
        using var response = await _http.GetAsync($"api/v1/query?query={Uri.EscapeDataString(expression)}");
        var text = await response.Content.ReadAsStringAsync();
        if (!response.IsSuccessStatusCode)
            throw new InvalidOperationException($"Prometheus refused {expression}: {text}");
        return [.. JsonElement.Parse(text).GetProperty("data").GetProperty("result").EnumerateArray().Select(series => new PrometheusSample(
            series.GetProperty("metric").Deserialize<Dictionary<string, string>>(),
            double.Parse(series.GetProperty("value")[1].GetString().Replace("Inf", "Infinity"), CultureInfo.InvariantCulture)))];
    }

    public void Dispose()
    {
        _process?.Dispose();
        _http.Dispose();
        _folder.Dispose();
    }

    private async Task Start(Uri[] targets, string token, string caFile)
    {
        var job = new Dictionary<string, object>
        {
            ["job_name"] = "fairts",
            ["scheme"] = targets[0].Scheme,
            ["static_configs"] = new[] { new { targets = targets.Select(target => target.Authority) } },
        };
        if (token is not null)
            job["authorization"] = new { credentials = token };
        if (caFile is not null)
            job["tls_config"] = new { ca_file = caFile };

        // JSON is YAML.
        var settings = new { global = new { scrape_interval = "1s" }, scrape_configs = new[] { job } };
        var config = _folder.Write("prometheus.yml", JsonSerializer.Serialize(settings));
        _process = Launch(
            "prometheus", [$"--config.file={config}", $"--storage.tsdb.path={_folder.PathOf("data")}", "--web.listen-address=127.0.0.1:0"]);
        var listening = await _process.WaitFor(@"""Listening on"".* address=(127\.0\.0\.1:\d+)");
        await _process.WaitFor("Server is ready");
        _http.BaseAddress = new Uri($"http://{listening.Groups[1].Value}");
    }

    private static CliProcess Launch(string program, string[] arguments)
    {
        try
        {
            return new CliProcess(new ProcessStartInfo(program, arguments));
        }
        catch (Win32Exception missing)
        {
            throw new InvalidOperationException($"{program} is not on the PATH: run scripts/test-tools.", missing);
        }
    }
}
