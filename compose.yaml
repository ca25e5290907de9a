# One gateway, with its configurations and its history of calls in PostgreSQL.
#
#   echo "POSTGRES_PASSWORD=$(openssl rand -hex 16)" > .env   # once: the database keeps it
#   echo TRUNKLINE_ROOT_PASSWORD=change-me >> .env
#   docker compose up --detach --wait
name: trunkline

services:
  trunkline:
    build: .
    # SIP and SDP carry addresses, and a NAP is known by its own. Docker's NAT would falsify both.
    network_mode: host
    environment:
      TRUNKLINE_STORE: postgres://trunkline@127.0.0.1:15432/trunkline
      # Not in the URL, where some characters would need escapes.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
      # These two count at the first start. Without a password, the log shows a random one.
      TRUNKLINE_ROOT_PASSWORD: ${TRUNKLINE_ROOT_PASSWORD:-}
      TRUNKLINE_SIP_HOST: ${TRUNKLINE_SIP_HOST:-127.0.0.1}
    volumes:
      # Call records, and the calls that a restart takes up.
      - data:/var/lib/trunkline
    depends_on:
      postgres: { condition: service_healthy }
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - 'fetch("http://127.0.0.1:12358/health/ready").then((reply) => process.exit(reply.ok ? 0 : 1))'
      interval: 10s
      start_period: 30s
    init: true
    restart: unless-stopped
    # Longer than --drain, which gives calls 30 seconds to end.
    stop_grace_period: 45s
    # An anchored call takes several sockets.
    ulimits: { nofile: 65536 }
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: trunkline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    ports: ["127.0.0.1:15432:5432"]
    volumes:
      # From PostgreSQL 18 on, the image wants /var/lib/postgresql.
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # By TCP, since the server that only sets the database up answers on its socket too.
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, trunkline]
      interval: 5s
      start_period: 60s
    restart: unless-stopped

volumes:
  data:
  postgres:
