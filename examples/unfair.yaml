# A periodic sequential execution, found by `gouda verify`.
# Every step of the script is a move, and after 12 steps the swarm is back where it began.
#
#   gouda run FILE                   repeats the script, and ends as a livelock
#   gouda run FILE --daemon async    gives the same start to the default daemon
format: 1
shape:
  format: 1
  # `out` lists the directions of outgoing edges, from 0 (east) anticlockwise to 5.
  particles:
    - { at: [0, 0], out: [2], rotation: 1, mirrored: false }
    - { at: [1, 0], out: [], rotation: 3, mirrored: true }
    - { at: [-1, 1], out: [1], rotation: 5, mirrored: false }
    - { at: [0, 1], out: [0, 1, 2, 3, 4, 5], rotation: 5, mirrored: true }
    - { at: [1, 1], out: [], rotation: 5, mirrored: false }
    - { at: [-1, 2], out: [], rotation: 2, mirrored: true }
    - { at: [0, 2], out: [], rotation: 5, mirrored: false }
daemon:
  # Never activated: 0,1
  script: ['0,0', '-1,2', '-1,1', '0,2', '1,1', '1,0', '0,0', '-1,2', '-1,1', '0,2', '1,1', '1,0']
