using FairTS.Scheduling;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace FairTS.Orchestrator;

/// <summary>Gives the product's two expected failures their gRPC status, so that no service has to.</summary>
internal sealed class StatusInterceptor : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception failure) when (CodeOf(failure) is { } code)
        {
            throw new RpcException(new Status(code, failure.Message));
        }
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request, IServerStreamWriter<TResponse> responseStream, ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            await continuation(request, responseStream, context);
        }
        catch (Exception failure) when (CodeOf(failure) is { } code)
        {
            throw new RpcException(new Status(code, failure.Message));
        }
    }

    private static StatusCode? CodeOf(Exception failure) => failure switch
    {
        BadInputException => StatusCode.InvalidArgument,
        SiteUnavailableException => StatusCode.Unavailable,
        _ => null,
    };
}
