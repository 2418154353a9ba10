# Any Ubuntu whose archive has .NET 10 will do. To pull through a mirror, pass its full name as BASE_IMAGE.
ARG BASE_IMAGE=ubuntu:26.04

FROM ${BASE_IMAGE} AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli -c Release -o /app

# sqlite3 is there for backups.
FROM ${BASE_IMAGE}
RUN apt-get update && apt-get install -y --no-install-recommends aspnetcore-runtime-10.0 ca-certificates sqlite3 \
    && rm -r /var/lib/apt/lists \
    && install -d -o 10001 -g 10001 /fairts/data \
    && ln -s /app/fairts /usr/local/bin/fairts
COPY --from=build /app /app
USER 10001:10001
WORKDIR /fairts
ENV FAIRTS_DATA=/fairts/data
EXPOSE 7420 7421
ENTRYPOINT ["fairts"]
CMD ["--help"]
