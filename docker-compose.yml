# Settings go in a .env file beside this one: see docs/deploying.md.

x-standbook: &standbook
  build: .
  restart: unless-stopped
  init: true
  environment:
    STANDBOOK_URL: ${STANDBOOK_URL:?Set STANDBOOK_URL to the public address}
    STANDBOOK_SECRET_KEY: ${STANDBOOK_SECRET_KEY:?Set STANDBOOK_SECRET_KEY to at least 50 random characters}
    DATABASE_URL: postgres://standbook:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to random letters and digits}@postgres/standbook
    REDIS_URL: redis://redis:6379/0
    STANDBOOK_PROXIES: ${STANDBOOK_PROXIES:-1}
    STANDBOOK_LOG_LEVEL: ${STANDBOOK_LOG_LEVEL:-INFO}
    # These are passed on only where they are set.
    EMAIL_URL:
    STANDBOOK_FROM_EMAIL:
    STANDBOOK_ACCOUNT_REQUESTS:
    STANDBOOK_S3_BUCKET:
    STANDBOOK_S3_ENDPOINT:
    AWS_ACCESS_KEY_ID:
    AWS_SECRET_ACCESS_KEY:
    AWS_DEFAULT_REGION:
    STANDBOOK_TILE_URL:
    STANDBOOK_TILE_CREDIT:
    STANDBOOK_REQUESTS_A_MINUTE:
    STANDBOOK_ACTIVE_JOBS:
    STANDBOOK_STORAGE_MB:
    STANDBOOK_SHORT_JOB_SECONDS:
    STANDBOOK_LONG_JOB_SECONDS:
    STANDBOOK_JOB_LEASE_SECONDS:
    WEB_CONCURRENCY:
  volumes:
    - files:/data
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy
  healthcheck:
    test: [CMD, standbook, health]
    interval: 60s
    timeout: 30s
    start_period: 60s

services:
  migrate:
    <<: *standbook
    command: [standbook, migrate]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy
    healthcheck:
      disable: true

  web:
    <<: *standbook
    command: [gunicorn, --config, "python:standbook.web.gunicorn_settings", --bind, "0.0.0.0:8000"]
    ports:
      - "127.0.0.1:${STANDBOOK_PORT:-8000}:8000"
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz', timeout=20)"]
      interval: 30s
      timeout: 30s
      start_period: 60s

  # Imports, optimising, PDFs and packages. `docker compose up --scale worker=3` adds more.
  worker:
    <<: *standbook
    command: [celery, --quiet, --app, standbook.web.jobs.celery, worker, --queues, standbook-long, --concurrency, "1"]
    stop_grace_period: 2m
    cpu_shares: 110 # Of 1024, as the workers' own niceness would give outside a container.

  # Quantifying, e-mail and certificates, which must not wait behind those.
  short-worker:
    <<: *standbook
    command: [celery, --quiet, --app, standbook.web.jobs.celery, worker, --queues, standbook, --concurrency, "2"]

  scheduler:
    <<: *standbook
    command: [celery, --quiet, --app, standbook.web.jobs.celery, beat]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: standbook
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to random letters and digits}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, standbook]
      interval: 5s
      retries: 12

  # It keeps nothing that the database does not have, so it needs no volume.
  redis:
    image: redis:7
    command: [redis-server, --save, "", --appendonly, "no"]
    user: redis
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 12

volumes:
  database:
  files:
