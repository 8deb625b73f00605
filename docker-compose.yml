# Needs POSTGRES_PASSWORD, in the environment or in a file named .env. See docs/operator/running.md.
services:
  app:
    build: .
    depends_on:
      database:
        condition: service_healthy
    environment: &settings
      GOTEJO_DATABASE_URL: postgresql://gotejo@database/gotejo
      # Outside the URL, where characters such as @ and / would need escaping.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to a password of your own}
      # These are passed on if they are set.
      GOTEJO_PUBLIC_URL:
      GOTEJO_WORKERS:
      GOTEJO_RATE_LIMIT_PER_MINUTE:
      GOTEJO_LONG_CALCULATIONS:
      GOTEJO_CALCULATION_QUEUE_LIMIT:
      GOTEJO_CALCULATION_WAIT_S:
      GOTEJO_JOB_THREADS:
      GOTEJO_JOB_TIME_LIMIT_S:
      GOTEJO_JOBS_PER_USER:
      GOTEJO_JOB_QUEUE_LIMIT:
      GOTEJO_JOB_EXPIRY_DAYS:
      GOTEJO_JOB_UNSAVED_MB:
      GOTEJO_JOB_PATIENCE_S:
      GOTEJO_TILES_URL:
      GOTEJO_TILES_ATTRIBUTION:
      GOTEJO_TILES_MAX_ZOOM:
      FORWARDED_ALLOW_IPS:
      GOTEJO_ALLOW_ANONYMOUS: ${GOTEJO_ALLOW_ANONYMOUS:-false}
    ports:
      - "127.0.0.1:8000:8000"
    volumes:
      - data:/data
    restart: unless-stopped

  # Runs jobs beside the app's own worker. For more: docker compose up --scale worker=3
  worker:
    build: .
    command: ["gotejo", "worker"]
    depends_on:
      database:
        condition: service_healthy
    environment: *settings
    healthcheck:
      disable: true # the image's check asks a web server, and this has none
    restart: unless-stopped

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: gotejo
      POSTGRES_DB: gotejo
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to a password of your own}
    healthcheck:
      # Over TCP, which the server that sets up a new volume does not listen on.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "gotejo"]
      interval: 5s
      retries: 24
    volumes:
      - database:/var/lib/postgresql/data
    restart: unless-stopped

volumes:
  data:
  database:
