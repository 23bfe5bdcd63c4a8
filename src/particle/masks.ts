/** Sets of ports, or of sides, as the bits of one number. */

/** The most ports of one particle. */
export const MAX_PORTS = 30;
export const ALL_PORTS = 2 ** MAX_PORTS - 1;

/** The first of a set. A loop that takes them so has no branch for the processor to guess at each port. */
export function lowestPort(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}

export function membersOf(mask: number): number[] {
  const members = [];
  for (let rest = mask; rest !== 0; rest &= rest - 1) members.push(lowestPort(rest));
  return members;
}

export function sizeOf(mask: number): number {
  const pairs = mask - ((mask >> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333);
  return Math.imul((fours + (fours >> 4)) & 0x0f0f0f0f, 0x01010101) >> 24;
}

/** The port that comes `turn` after this one, going round `count` of them. */
export function portAfter(port: number, turn: number, count: number): number {
  return (port + turn) % count;
}

/** The same for each of a set of ports. `turn` is from 0 to `count`. */
export function turned(mask: number, turn: number, count: number): number {
  return ((mask << turn) | (mask >> (count - turn))) & ((1 << count) - 1);
}
