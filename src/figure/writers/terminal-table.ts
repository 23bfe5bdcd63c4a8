/** A graph for a terminal, which cannot draw one. */
import { printable } from '../../base/markup.js';
import { formatCount } from '../../base/quantities.js';
import type { Configuration } from '../../graph/configuration.js';
import type { Name } from '../../graph/name.js';
import { wordOf } from '../../graph/quoted-names.js';
import { portCount } from '../../particle/labels.js';
import { assignments } from '../../program/assignments.js';
import type { Program } from '../../program/program.js';
import { initialSwarm } from '../../swarm/start.js';

const MAX_ROWS = 20;
const MAX_NAME = 24;
const MAX_VARIABLES = 50;

/** Whether a swarm with this outcome has its claims to lead marked. */
export function showsLeaders(outcome: string): boolean {
  return outcome === 'elected' || outcome === 'several-leaders' || outcome === 'stabilised';
}

/** A row for each particle of a small swarm. In a larger one, the root and those that lead or are down come first. */
export function textTable(
  program: Program,
  configuration: Configuration,
  outcome: string,
  down: readonly Name[],
): string {
  const swarm = initialSwarm(program, configuration, 'given');
  const { layout, isLeader } = swarm.program;
  const led = showsLeaders(outcome);
  const downSlots = new Set(down.map((name) => swarm.slotAt(name)));
  const markOf = (slot: number): string =>
    downSlots.has(slot)
      ? 'x'
      : led && isLeader?.(swarm.registers, slot * swarm.words, portCount(swarm.labels[slot]))
        ? '★'
        : ' ';
  const slots = swarm.slots();
  const notable = swarm.size > MAX_ROWS ? slots.filter((slot) => markOf(slot) !== ' ' || swarm.isRoot(slot)) : [];
  const shown = [...new Set([...notable, ...slots.slice(0, MAX_ROWS)])].slice(
    0,
    swarm.size > MAX_ROWS ? MAX_ROWS / 2 : MAX_ROWS,
  );
  const names = shown.map((slot) => printable(wordOf(swarm.name(slot)), MAX_NAME));
  const width = Math.max(...names.map(({ length }) => length));
  const lines = shown.map((slot, row) => {
    const variables = layout.read(swarm.registers, slot * swarm.words, swarm.orientations[slot]);
    const words = assignments(layout, swarm.shape.naming.sidesOf(swarm.name(slot)), variables);
    const id = layout.id ? `id=${String(variables.id).padEnd(String(layout.id.values.length - 1).length)}  ` : '';
    const root = swarm.isRoot(slot) ? '  (root)' : '';
    return `${markOf(slot)} ${names[row].padEnd(width)}  ${id}${printable(words.join(' '), MAX_VARIABLES)}${root}`;
  });
  if (shown.length < swarm.size)
    lines.push(`  and ${formatCount(swarm.size - shown.length)} more; gouda draw shows a saved swarm whole`);
  if (downSlots.size > 0) lines.push('', 'x down');
  return `${lines.map((line) => `  ${line}`.trimEnd()).join('\n')}\n\n`;
}
