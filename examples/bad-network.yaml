# Messages are delayed, lost, duplicated and so reordered, and one direction of one link is slow.
# Outcome: elected
format: 1
shape: hexagon:2
hosts: 3
delay: exp:2ms
loss: 0.1
duplicate: 0.1
fault:
  - '0: delay 20ms 0,0 1,0'
