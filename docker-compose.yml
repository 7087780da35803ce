# PostgreSQL, two API processes and two workers. See docs/operations.md for the first start.

# Docker keeps every line for ever unless it is told otherwise.
x-logging: &logging
  driver: json-file
  options: {max-size: 20m, max-file: "5"}

x-chargeslot: &chargeslot
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  logging: *logging
  environment:
    CHARGESLOT_DATABASE_URL: postgresql://chargeslot:${POSTGRES_PASSWORD:?choose a password}@database/chargeslot
    CHARGESLOT_CORS_ORIGINS: ${CHARGESLOT_CORS_ORIGINS:-}
    CHARGESLOT_ROOT_PATH: ${CHARGESLOT_ROOT_PATH:-}
  depends_on:
    database:
      condition: service_healthy

services:
  database:
    image: postgres:17
    restart: unless-stopped
    logging: *logging
    environment:
      POSTGRES_USER: chargeslot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "chargeslot"]
      interval: 5s
      retries: 12

  # Two services, since replicas that share a range of ports may both be given the same one.
  api: &api
    <<: *chargeslot
    command: ["chargeslot", "serve", "--host", "0.0.0.0", "--no-worker"]
    ports: ["127.0.0.1:8000:8000"]

  api-2:
    <<: *api
    ports: ["127.0.0.1:8001:8000"]

  worker:
    <<: *chargeslot
    command: ["chargeslot", "worker", "--metrics-host", "0.0.0.0", "--metrics-port", "9100"]
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:9100')"]
      interval: 10s
      start_period: 30s
    deploy:
      replicas: 2

volumes:
  database:
