# Cuts the two top rows off. Particles along the cut cannot finish an activation, and the rest
# go as far as they can. Without the `heal`, the run would end as `blocked`.
# Outcome: elected
format: 1
shape: triangle:4
hosts: 2
fault:
  - 'move 3: partition 0,2 1,2 0,3'
  - 'stable: heal'
