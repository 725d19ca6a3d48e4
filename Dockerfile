FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
# The client's output holds the silo too, so one image computes and submits.
RUN dotnet publish client -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# The base image's port would compete with --http.
ENV PATH=/app:$PATH ASPNETCORE_HTTP_PORTS=
USER 1654
WORKDIR /tmp
EXPOSE 8080 11111 30000
ENTRYPOINT ["dotnet", "/app/ftl.dll", "silo"]
