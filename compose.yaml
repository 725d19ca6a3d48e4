# A cluster on one machine; see docs/machines.md. Only the pages are published, and only on loopback.
name: ftl

x-cluster: &cluster
  FTL_CLUSTER: redis:6379
  FTL_REDIS_PASSWORD: ${FTL_REDIS_PASSWORD:?Set it to a long random text}

services:
  redis:
    image: redis:7.2
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction, --requirepass, "${FTL_REDIS_PASSWORD}"]
    environment:
      REDISCLI_AUTH: ${FTL_REDIS_PASSWORD}
    healthcheck:
      test: redis-cli ping | grep -q PONG
      interval: 2s
      retries: 60
    volumes: [redis:/data]
    restart: unless-stopped

  silo:
    build: .
    image: ftl:0.1.0
    command: [--address, 0.0.0.0, --http, "http://0.0.0.0:8080", --workers, "2"]
    environment:
      <<: *cluster
      FTL_TOKEN: ${FTL_TOKEN:?Set it to a long random text}
    # Replicas would race for the ports of a range, so Docker gives each a free one: docker compose port silo 8080
    ports: ["127.0.0.1::8080"]
    healthcheck:
      # The image has no curl.
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3 && grep -q '^HTTP/1.. 200' <&3
      interval: 2s
      start_period: 150s
    deploy: {replicas: 2}
    depends_on:
      redis: {condition: service_healthy}
    stop_grace_period: 30s
    restart: unless-stopped

  # docker compose run --rm -T ftl run - --detach < sweep.yaml
  ftl:
    image: ftl:0.1.0
    entrypoint: [dotnet, /app/ftl.dll]
    environment: *cluster
    profiles: [client]

volumes:
  redis:
