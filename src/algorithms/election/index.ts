/** The paper's election. Word 0 has a link bit for each port, where 1 is `out`. On the grid a view follows: 132 bits in all. */
import { plural } from '../../base/quantities.js';
import { sidesOfPorts } from '../../graph/orientation.js';
import { describeTopology, isInClass, type Topology } from '../../graph/topology.js';
import { ALL_PORTS } from '../../particle/masks.js';
import { SELF } from '../../particle/rules.js';
import { Layout } from '../../program/register-layout.js';
import type { Snapshot } from '../../program/program.js';
import { forEachSetting } from '../../program/per-setting.js';
import { isViewOutdated } from '../../program/views.js';
import { judge } from './checker.js';
import { portsReached } from './affected-ports.js';
import { LINKS, nextLinks, nextRegister } from './rules.js';
import { theory } from './theory.js';

/** For each particle, the sides that it marks `out`, as a mask. */
function outOf({ orientations, registers }: Snapshot, words: number): Int32Array {
  const out = new Int32Array(orientations.length);
  for (let slot = 0; slot < out.length; slot++)
    out[slot] = sidesOfPorts(orientations[slot], registers[slot * words + LINKS]);
  return out;
}

/** Why the theorem does not speak of this shape, or nothing if it does. */
function caveat(topology: Topology): string {
  if (isInClass(topology)) return '';
  if (topology.flaw) return ` The theorem does not hold on this graph: ${topology.flaw}.`;
  const sinks = topology.components - topology.holes;
  const so = sinks < 0 ? 'so this shape has no valid configuration' : `which here would be ${sinks}`;
  return (
    ` The shape has ${describeTopology(topology)}, where the theorem does not hold: in a valid configuration, ` +
    `sinks = components - holes, ${so}.`
  );
}

export const election = forEachSetting((setting, on) => {
  const layout = new Layout({ portVariables: { out: [false, true] }, triangles: true }, setting, setting.views);
  const written = [new Int32Array(layout.codec.words)];
  return {
    name: 'election',
    on,
    fingerprint: null,
    source: null,
    layout,
    codec: layout.codec,
    start: 'random',
    readsItself: false,
    silent: true,
    hasTossed: false,
    next: nextRegister,
    outcomes(labels, reads) {
      nextRegister(labels, reads, written[0]);
      return written;
    },
    isActivable: (labels, reads) =>
      (typeof labels === 'number' && isViewOutdated(labels, reads)) ||
      reads.words[reads.start[SELF] + LINKS] !== nextLinks(labels, reads),
    portsReached: setting.views ? portsReached : () => ALL_PORTS,
    judge(swarm, limit) {
      const occupied = swarm.occupied();
      const { broken, violations, sinks } = judge(occupied.shape, outOf(occupied, layout.codec.words), limit);
      const words = broken > 0 ? `${plural(broken, 'rule violation')} that no particle can mend` : 'every rule met';
      return { broken, violations, leaders: sinks.map((index) => occupied.name(index)), words };
    },
    caveat,
    onLivelock:
      ' That does not contradict the theorem, which needs a Gouda-fair daemon: one that sooner or later takes every ' +
      'step that keeps being possible. A deterministic daemon always takes the same one.',
    theory,
    isLeader: (table, start) => table[start + LINKS] === 0,
    stored: (swarm) => ({ out: outOf(swarm, layout.codec.words) }),
  };
});
