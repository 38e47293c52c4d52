# docs/deployment.md says how to make the file .env, which holds the four secrets.

x-environment: &environment
  DATABASE_URL: postgres://guardband:${POSTGRES_PASSWORD:?see docs/deployment.md}@postgres:5432/guardband
  REDIS_URL: redis://:${REDIS_PASSWORD:?see docs/deployment.md}@redis:6379/0
  GUARDBAND_SECRET_KEY: ${GUARDBAND_SECRET_KEY:?see docs/deployment.md}
  GUARDBAND_AUDIT_KEY: ${GUARDBAND_AUDIT_KEY:?see docs/deployment.md}
  GUARDBAND_URL: ${GUARDBAND_URL:-}
  # The proxy arrives from an address that Docker picks. Keep the port below on 127.0.0.1.
  GUARDBAND_PROXY: "*"
  GUARDBAND_HOSTS: ${GUARDBAND_HOSTS:-}
  GUARDBAND_TIME_ZONE: ${GUARDBAND_TIME_ZONE:-UTC}
  GUARDBAND_IDLE_MINUTES: ${GUARDBAND_IDLE_MINUTES:-}
  GUARDBAND_SESSION_HOURS: ${GUARDBAND_SESSION_HOURS:-}
  GUARDBAND_SMTP_HOST: ${GUARDBAND_SMTP_HOST:-}
  GUARDBAND_SMTP_PORT: ${GUARDBAND_SMTP_PORT:-}
  GUARDBAND_SMTP_SECURITY: ${GUARDBAND_SMTP_SECURITY:-}
  GUARDBAND_SMTP_FROM: ${GUARDBAND_SMTP_FROM:-}
  GUARDBAND_SMTP_USER: ${GUARDBAND_SMTP_USER:-}
  GUARDBAND_SMTP_PASSWORD: ${GUARDBAND_SMTP_PASSWORD:-}

x-guardband: &guardband
  build: .
  environment: *environment
  volumes:
    - data:/data
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy
  init: true
  restart: unless-stopped
  cap_drop:
    - ALL
  security_opt:
    - no-new-privileges:true

x-health: &health
  interval: 10s
  timeout: 10s
  retries: 3
  start_period: 2m

services:
  web:
    <<: *guardband
    command: [guardband, serve, --no-worker, --host, 0.0.0.0, --port, "${GUARDBAND_PORT:-8000}"]
    ports:
      - 127.0.0.1:${GUARDBAND_PORT:-8000}:${GUARDBAND_PORT:-8000}
    healthcheck:
      <<: *health
      test: [CMD, guardband, serve, --check, --port, "${GUARDBAND_PORT:-8000}"]

  worker:
    <<: *guardband
    command: [guardband, worker]
    deploy:
      replicas: 2
    # A quarter of the usual share, so that pages come before a long Monte Carlo run.
    cpu_shares: 256
    healthcheck:
      <<: *health
      test: [CMD, guardband, worker, --check]

  postgres:
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: guardband
      POSTGRES_DB: guardband
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see docs/deployment.md}
    volumes:
      - postgres:/var/lib/postgresql/data
    shm_size: 256mb
    restart: unless-stopped
    healthcheck:
      <<: *health
      # Over TCP, since the server that first creates the database listens on a socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, guardband]

  # It keeps nothing on disk: jobs are rows in the database, and lost messages are sent again.
  redis:
    image: redis:7.2-bookworm
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?see docs/deployment.md}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?see docs/deployment.md}
    restart: unless-stopped
    healthcheck:
      <<: *health
      test: [CMD, redis-cli, -e, ping]

volumes:
  data:
  postgres:
