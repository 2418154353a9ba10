using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Prometheus;

namespace FairTS.Orchestrator;

internal static class ShadowSetup
{
    public static void AddShadows(this IServiceCollection services)
    {
        services.AddSingleton<RecentArrivals>().AddSingleton<ISiteObserver>(parts => parts.GetRequiredService<RecentArrivals>());
        services.AddSingleton<Shadows>().AddSingleton<ISiteObserver>(parts => parts.GetRequiredService<Shadows>());
        services.AddSingleton<WhatIf>().AddSingleton<ShadowEndpoint>().AddSingleton<ShadowMetrics>();
    }

    public static void MapShadows(this WebApplication app)
    {
        app.MapGrpcService<ShadowEndpoint>();
        app.Services.GetRequiredService<CollectorRegistry>().AddBeforeCollectCallback(app.Services.GetRequiredService<ShadowMetrics>().RefreshAsync);
    }
}
