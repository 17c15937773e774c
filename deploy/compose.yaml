# Folga on PostgreSQL, Redis and Celery. Put an HTTPS proxy before 127.0.0.1:8000.
# It needs folga.env (see folga.env.example), and POSTGRES_PASSWORD, of letters and digits, in .env.

x-folga: &folga
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  init: true
  restart: unless-stopped
  env_file: folga.env
  environment:
    DATABASE_URL: postgresql://folga:${POSTGRES_PASSWORD:?set it in .env}@database/folga
    CELERY_BROKER_URL: redis://redis:6379/0
    CACHE_URL: redis://redis:6379/1
    FOLGA_METER_FOLDER: /meters
  volumes:
    - data:/data
    - meters:/meters
    - backups:/backups
  depends_on:
    migrate:
      condition: service_completed_successfully

services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: folga
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=folga]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --appendonly, "yes"]
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 20

  migrate:
    <<: *folga
    restart: "no"
    command: [folga, migrate, --no-input]
    depends_on:
      database:
        condition: service_healthy
      redis:
        condition: service_healthy

  web:
    <<: *folga
    ports:
      - 127.0.0.1:8000:8000
    stop_grace_period: 40s
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:8000/health/ready")
      interval: 30s
      start_period: 60s

  worker:
    <<: *folga
    command: [folga, worker]
    stop_grace_period: 15s

  check:
    <<: *folga
    command: [sh, -c, "while sleep 600; do timeout 300 folga check_jobs; done"]

volumes:
  backups:
  data:
  database:
  meters:
  redis:
