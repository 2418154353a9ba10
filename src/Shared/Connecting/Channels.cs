using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Grpc.Net.Client;

namespace FairTS.Shared;

/// <summary>Opens gRPC channels with the options' trust and keepalive.</summary>
internal sealed class Channels(ConnectionOptions options)
{
    /// <summary>Above the largest model and the largest page of an export.</summary>
    private const int MaxReceivedBytes = 64 << 20;

    private readonly X509Certificate2Collection? _trusted = options.CaFile is { } path ? ReadCertificates(path) : null;

    public GrpcChannel Open(ServerEndpoint server)
    {
        var handler = new SocketsHttpHandler
        {
            // Dialling by hand pins the IP address, and leaves backoff to the caller instead of the channel, whose own grows to 120 s.
            ConnectCallback = (_, cancel) => DialAsync(new IPEndPoint(server.Ip, server.Address.Port), cancel),
            UseProxy = false,
            ConnectTimeout = options.Timeout,
            KeepAlivePingDelay = options.KeepAlive,
            KeepAlivePingTimeout = options.Timeout,
            KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,

            // A connection carries 100 streams, and every device holds one.
            EnableMultipleHttp2Connections = true,
        };
        if (_trusted is not null)
        {
            var policy = new X509ChainPolicy { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            policy.CustomTrustStore.AddRange(_trusted);
            handler.SslOptions.CertificateChainPolicy = policy;
        }

        return GrpcChannel.ForAddress(
            server.Address,
            new GrpcChannelOptions { HttpHandler = handler, DisposeHttpClient = true, MaxReceiveMessageSize = MaxReceivedBytes });
    }

    private static async ValueTask<Stream> DialAsync(IPEndPoint target, CancellationToken cancel)
    {
        var socket = new Socket(target.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(target, cancel).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static X509Certificate2Collection ReadCertificates(string path)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPemFile(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new ArgumentException($"cannot read the CA file {path}: {failure.Message}", failure);
        }

        return certificates.Count > 0 ? certificates : throw new ArgumentException($"the CA file {path} holds no PEM certificate");
    }
}
