# Kills three particles in mid-election, brings them back with arbitrary registers,
# and then does the same to the leader. Each kill is a real SIGKILL.
# Outcome: elected
format: 1
shape: hexagon:1
fault:
  - 'move 5: kill random:3'
  - '+300ms: restart down'
  - 'stable: kill leader'
  - '+300ms: restart down'
