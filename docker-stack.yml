# A coordinator and replicated particle hosts for Docker Swarm. The GOUDA_ settings are described in docs/machines.md.
version: '3.8'

x-gouda: &gouda
  image: ${GOUDA_IMAGE:-gouda}
  init: true
  read_only: true
  cap_drop: [ALL]
  environment:
    GOUDA_TOKEN: ${GOUDA_TOKEN:?set it to a shared secret, since other machines can reach the coordinator}

services:
  coordinator:
    <<: *gouda
    command: >-
      coordinator --listen 0.0.0.0 --allow-host coordinator --shape ${GOUDA_SHAPE:-hexagon:18} ${GOUDA_OPTIONS:-}
    ports:
      - target: 8080
        published: ${GOUDA_PORT:-8080}
        mode: host
    volumes:
      - out:/out
    deploy:
      # Nothing here needs load balancing, and without it the stack also runs on kernels that lack IPVS.
      endpoint_mode: dnsrr
      placement:
        constraints: [node.role == manager]

  particle:
    <<: *gouda
    command: particle --join http://coordinator:8080 --listen 0.0.0.0 --capacity ${GOUDA_CAPACITY:-300}
    deploy:
      endpoint_mode: dnsrr
      replicas: ${GOUDA_HOSTS:-4}
      restart_policy:
        delay: 1s

volumes:
  out:
