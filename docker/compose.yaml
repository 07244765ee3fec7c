# Replicas behind HAProxy, on http://127.0.0.1:8080:
#   docker compose -f docker/compose.yaml up --build --scale haichi=3
name: haichi

services:
  haichi:
    build: ..
    deploy:
      replicas: 2
      resources:
        limits: { cpus: "2", memory: 2g }
    environment:
      # Long enough for the proxy's checks to see /readyz fail.
      HAICHI_DRAIN_DELAY_MS: "2000"
      HAICHI_LOG_FORMAT: json
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    # Longer than the drain delay and --max-time-ms, so that a running search is answered.
    stop_grace_period: 40s

  proxy:
    image: haproxy:lts-alpine
    depends_on: [haichi]
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped
    stop_grace_period: 40s
