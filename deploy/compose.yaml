# The production stack on one host: see docs/operations.md. Only the proxy can be reached from outside.
name: closeout

x-closeout: &closeout
  image: closeout
  build: {context: .., dockerfile: deploy/Containerfile}
  env_file: .env
  environment:
    DATABASE_URL: postgres://closeout:${POSTGRES_PASSWORD:?set it in deploy/.env}@postgres/closeout
    REDIS_URL: redis://redis:6379/0
    CLOSEOUT_TRUSTED_PROXIES: "*"  # nothing but the proxy reaches the web processes, and it replaces the headers
  volumes: ["keys:/data"]
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_started}
  init: true
  restart: unless-stopped

services:
  web:
    <<: *closeout
    command: [serve, --host, 0.0.0.0, --processes, "2"]
    stop_grace_period: 40s  # it answers the bids that it holds before it stops
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 5s
      start_period: 60s

  worker:
    <<: *closeout
    command: [worker]
    deploy: {replicas: 2}

  proxy:
    image: nginx:stable
    ports: ["443:443"]
    volumes: ["./nginx.conf:/etc/nginx/nginx.conf:ro", "./tls:/etc/nginx/tls:ro"]
    depends_on:
      web: {condition: service_healthy, restart: true}
    restart: unless-stopped

  postgres:
    image: postgres:15
    # A frozen process must not hold an auction's lock for good.
    command: [postgres, -c, max_connections=200, -c, idle_in_transaction_session_timeout=2min]
    environment:
      POSTGRES_USER: closeout
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, closeout]
      interval: 2s
      retries: 30
    restart: unless-stopped

  redis:
    image: redis:7
    command: [redis-server, --save, ""]  # nothing in it needs to be kept
    restart: unless-stopped

volumes:
  database:
  keys:
