# One coordinator, and one container for each particle. The GOUDA_ settings are described in docs/compose.md.

x-gouda: &gouda
  build: .
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: [no-new-privileges]

services:
  coordinator:
    <<: *gouda
    # The shell passes --shape only if it is set, so that a scenario's own shape is not overridden by a default.
    entrypoint: [sh, -c, 'exec gouda coordinator $${GOUDA_SHAPE:+--shape "$$GOUDA_SHAPE"} "$$@"', sh]
    command: --listen 0.0.0.0 --private-network --allow-host coordinator ${GOUDA_OPTIONS:-}
    environment:
      GOUDA_SHAPE: ${GOUDA_SHAPE:-}
      GOUDA_TOKEN: ${GOUDA_TOKEN:-}
    ports:
      - '127.0.0.1:${GOUDA_PORT:-8080}:8080'
    working_dir: /files
    volumes:
      - ${GOUDA_FILES:-./examples}:/files:ro
      - out:/out
    # This makes it the first to stop, so that a trace ends with the verdict and not with every particle's death.
    depends_on: [particle]

  particle:
    <<: *gouda
    command: particle --join http://coordinator:8080 --listen 0.0.0.0 --private-network --log-level warn
    environment:
      GOUDA_TOKEN: ${GOUDA_TOKEN:-}
    # `kill` ends the container. It comes back empty, and `restart` gives it the cell.
    restart: on-failure
    deploy:
      replicas: ${GOUDA_PARTICLES:-19}

volumes:
  out:
