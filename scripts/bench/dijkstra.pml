/*
 * Dijkstra's ring of N machines with K states each, for N from 3 to 8. Machine 0 is the root. From every start, with one
 * move at a time and no fairness, every execution must reach a legitimate configuration and stay among them.
 *
 *   spin -DN=8 -DK=8 -a dijkstra.pml && gcc -O2 -o pan pan.c && ./pan -a
 *
 * One process makes all the moves and a label stands for the LTL formula <>[] legitimate, so that Spin stores little
 * more than one state for each configuration.
 */
byte x[N];

#define ROOT_CAN (x[0] == x[N - 1])
#define CAN(i) (i < N && x[i] != x[i - 1])
#define LEGITIMATE (ROOT_CAN + CAN(1) + CAN(2) + CAN(3) + CAN(4) + CAN(5) + CAN(6) + CAN(7) == 1)

#define COPY(i, when) :: d_step { CAN(i) && when -> x[i] = x[i - 1] }
#define MOVES(when) \
  :: d_step { ROOT_CAN && when -> x[0] = (x[0] + 1) % K } \
  COPY(1, when) COPY(2, when) COPY(3, when) COPY(4, when) COPY(5, when) COPY(6, when) COPY(7, when)

active proctype ring() {
  byte i;

  /* Spin stores no state inside an atomic sequence, so a start that is half chosen costs no memory. */
  atomic {
    do
    :: i < N && x[i] < K - 1 -> x[i]++
    :: i < N -> i++
    :: i == N -> break
    od
  }

  /* Convergence: an execution that stays in this loop is an acceptance cycle, and a deadlock is an invalid end state. */
accept:
  do
  MOVES(!LEGITIMATE)
  :: LEGITIMATE -> break
  od;

  /* Closure. */
  do
  MOVES(true)
  :: assert(LEGITIMATE)
  od
}
