# docker compose -f docker/compose.yaml up --build
services:
  haichi:
    build: ..
    ports:
      - "127.0.0.1:8080:8080"
    read_only: true
    cap_drop: [ALL]
    # Longer than --max-time-ms, so that a running search is answered before the container stops.
    stop_grace_period: 35s
