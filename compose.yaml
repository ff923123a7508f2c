# Redis, workers, and a container for your own commands. docs/scaling.md says how to use it.
services:
  redis:
    image: redis:7
    command: [redis-server, --appendonly, "yes", --requirepass, "${REDIS_PASSWORD:?}"]
    volumes: [redis:/data]
    restart: unless-stopped
  worker:
    build: .
    command: [worker]
    environment:
      SITESIFT_REDIS: redis://:${REDIS_PASSWORD}@redis:6379
    depends_on: [redis]
    restart: unless-stopped
    init: true
    shm_size: 1gb
    # Docker's own profile forbids Chromium's sandbox. One that allows user namespaces is stricter than this.
    security_opt: [seccomp=unconfined]
    stop_grace_period: 2m
  sitesift:
    build: .
    profiles: [starter]
    init: true
    volumes: [data:/data]
volumes:
  data:
  redis:
