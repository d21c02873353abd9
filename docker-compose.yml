# A coordinator and three nodes on this machine. See docs/deployment.md.

x-server: &server
  build: .
  environment:
    # From .env, so that it outlasts the shell. Empty means no token: --insecure permits that, and
    # does not turn a token off.
    HGMIS_TOKEN: ${HGMIS_TOKEN:-}
    HGMIS_COORDINATOR: http://coordinator:7700
    HGMIS_ADMIN_LISTEN: 127.0.0.1:7780
  healthcheck:
    test: [CMD, hgmis, health]
    interval: 2s
    timeout: 10s
    retries: 5
    start_period: 60s
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  coordinator:
    <<: *server
    command: coordinator --listen 0.0.0.0:7700 --data-dir /data --insecure
    ports:
      - 127.0.0.1:${HGMIS_PORT:-7700}:7700
    volumes:
      - jobs:/data

  node:
    <<: *server
    command: node --listen 0.0.0.0:7701 --insecure
    deploy:
      replicas: ${HGMIS_NODE_COUNT:-3}
    depends_on:
      coordinator:
        condition: service_healthy

volumes:
  jobs:
