using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FairTS.Scheduling;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace FairTS.Orchestrator.Access;

/// <summary>The certificate that new connections get, with its chain.</summary>
internal sealed class TlsCertificate(string certificateFile, string keyFile)
{
    private volatile SslStreamCertificateContext? _current;

    public TlsHandshakeCallbackOptions Handshake => new()
    {
        OnConnection = _ =>
            ValueTask.FromResult(
                new SslServerAuthenticationOptions { ServerCertificateContext = _current }),
    };

    /// <exception cref="BadInputException">
    /// The files are unusable; the certificate before stays.
    /// </exception>
    public void Load()
    {
        try
        {
            using var read = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(certificateFile);

            // Windows cannot serve TLS with a key that came straight from PEM.
            var certificate = X509CertificateLoader.LoadPkcs12(
                read.Export(X509ContentType.Pkcs12), password: null);
            _current = SslStreamCertificateContext.Create(certificate, chain, offline: true);
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                $"cannot use {certificateFile} and {keyFile} as a PEM certificate and its unencrypted key: {failure.Message}",
                failure);
        }
    }
}
