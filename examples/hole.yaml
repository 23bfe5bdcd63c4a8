# Removing an inner particle leaves a hole, where the theorem no longer holds.
# Outcome: stuck or leaderless
format: 1
shape: hexagon:2
hosts: 2
fault:
  - 'stable: remove 0,0'
