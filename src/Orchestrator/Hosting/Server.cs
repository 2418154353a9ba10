using FairTS.Orchestrator.Access;
using FairTS.Orchestrator.Neighbours;
using FairTS.Orchestrator.Settings;
using FairTS.Orchestrator.Sites;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace FairTS.Orchestrator.Hosting;

/// <summary>A running orchestrator: one site behind a gRPC port and an HTTP port.</summary>
internal sealed class Server : IAsyncDisposable
{
    /// <summary>
    /// What calls get to finish once the site has stopped. With the site's own limit, a stop takes
    /// under 5 s.
    /// </summary>
    private static readonly TimeSpan CallGrace = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// Time for devices to read their last updates: a .NET client drops what is unread when the
    /// connection closes.
    /// </summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(100);

    private readonly WebApplication _app;
    private readonly Ports _ports;

    private Server(WebApplication app, Ports ports)
    {
        _app = app;
        _ports = ports;
        Site = app.Services.GetRequiredService<Site>();
    }

    public Site Site { get; }

    public IServiceProvider Services => _app.Services;

    public string GrpcAddress => _ports.GrpcAddress;

    public string HttpAddress => _ports.HttpAddress;

    /// <summary>
    /// Returns once both ports answer and the server has tried to hold its site, or is asked to
    /// stop.
    /// </summary>
    /// <param name="addServices">
    /// Adds to the server's parts: every <see cref="ISiteObserver"/> among them hears the site.
    /// </param>
    /// <exception cref="Scheduling.BadInputException">
    /// A setting, a file, a port or the store is unusable.
    /// </exception>
    public static async Task<Server> StartAsync(
        ServerSettings settings, Action<IServiceCollection>? addServices = null, CancellationToken stop = default)
    {
        settings.Check();
        if (settings.NeighbourFile is not null)
            settings =
                settings with { Site = settings.Site with { Neighbours = new Neighbourhood() } };
        var ports = new Ports(settings);
        Server? server = null;
        try
        {
            server = new Server(Build(settings, ports, addServices), ports);

            // The ports come first, so that probes are answered during a long recovery.
            await server._app.StartAsync(CancellationToken.None);
            var started = server.Site.StartAsync(server.Services.GetServices<ISiteObserver>());
            await started.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (started.IsFaulted)
                await started;
            return server;
        }
        catch
        {
            if (server is not null)
                await server.DisposeAsync();
            ports.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Stores what was received, sends the devices elsewhere, and closes the ports.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        var hadDevices = Site.ConnectedDevices > 0;
        await Site.StopAsync();
        if (hadDevices && Site.Completion.IsCompleted)
            await Task.Delay(Farewell);
        await _app.StopAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _app.DisposeAsync();
        _ports.Dispose();
    }

    private static WebApplication Build(
        ServerSettings settings, Ports ports, Action<IServiceCollection>? addServices)
    {
        // An empty builder reads no ASPNETCORE_ variable and no appsettings.json, so nothing but
        // the settings can open a port.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(Server).Assembly.GetName().Name,
            ContentRootPath = AppContext.BaseDirectory,
        });
        Logs.Configure(builder.Logging, settings.LogLevel, settings.LogFormat);
        ports.Serve(builder.WebHost, builder.Services.AddTls(settings));
        builder.Services.AddSingleton<IHostLifetime, CallerOwnedLifetime>().Configure<HostOptions>(host =>
        {
            host.ShutdownTimeout = CallGrace;
            host.BackgroundServiceExceptionBehavior = BackgroundServiceExceptionBehavior.Ignore;
        });
        builder.Services.AddSingleton(ports).AddServerServices(settings);
        addServices?.Invoke(builder.Services);

        var app = builder.Build();
        app.UseRouting();
        app.Use(app.Services.GetRequiredService<Gate>().PassAsync);
        app.Use(UnknownFields.RefuseAsync);
        app.MapServerRoutes();
        return app;
    }
}
