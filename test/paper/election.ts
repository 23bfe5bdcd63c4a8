/** The election's insides, under the short names that the tests of the paper use. */
import { election } from '../../src/algorithms/election/index.js';
import { portOfSide } from '../../src/graph/orientation.js';
import { membersOf } from '../../src/particle/masks.js';
import { registerAfter as after } from '../../src/particle/rules.js';

export { LINKS } from '../../src/algorithms/election/rules.js';
export { LABELS, VIEW } from '../../src/program/views.js';

export { isOccupied, labelAt } from '../../src/particle/labels.js';
export { election };

// These tests write labels as the 18 bits that a view holds.
export const NO_LABELS = 0o777777;

export const withLabel = (labels, port, label) => (labels & ~(7 << (3 * port))) | (label << (3 * port));

const { codec } = election;
export const REGISTER_WORDS = codec.words;
export const encode = codec.encode.bind(codec);
export const decode = codec.decode.bind(codec);

/** The election's write does not depend on the particle's own register. */
export const registerAfter = (labels, replies) => after(election, labels, codec.blank, replies);

/** The register with a true view and these directions marked `out`. */
export function trueRegister(swarm, slot, out, words = undefined) {
  const register = swarm.blankRegister(slot, words);
  register[0] = membersOf(out).reduce((ports, side) => ports | (1 << portOfSide(swarm.orientations[slot], side)), 0);
  return register;
}

export const directionsOut = (swarm, slot) => election.stored(swarm).out[slot];
