# With waits much shorter than a constant delay, rivals for an edge take it together and give it
# up together, almost for ever. Pass `--wait auto` and the same swarm elects a leader.
# Outcome: timeout
format: 1
runtime: virtual
seed: 1
shape: hexagon:3
init: links
delay: 10ms
wait: 100us
max-moves: 5000
