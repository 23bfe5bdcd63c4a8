/** From a program to what is shown of it. Only an `Appearance` runs a user's code; pages get its results and a `Description`. */
import { printable } from '../base/markup.js';
import { plural } from '../base/quantities.js';
import type { Configuration, Signature } from '../graph/configuration.js';
import { sidesByPort, sidesOfPorts, type Orientation } from '../graph/orientation.js';
import type { Variables } from '../particle/algorithm.js';
import { isDefault } from '../program/catalogue.js';
import { Layout, type Declaration } from '../program/register-layout.js';
import type { Program } from '../program/program.js';
import { settingIn, storedSetting, type StoredSetting } from '../program/per-setting.js';
import type { Swarm } from '../swarm/swarm.js';
import { defaultAppearance } from './default-appearance.js';
import { arrowsOf, electionStyle } from './election-style.js';
import { DOT, Marks, NO_MARKS, type Face } from './marks.js';
import { MAX_LABEL, PALETTE, type Series, type Style } from './style.js';

/** An algorithm as plain data: enough to read its registers and to know its style. */
export interface Description extends Signature, Required<Declaration>, StoredSetting {
  elects: boolean;
  /** Whether it has a `draw` of its own. */
  draws: boolean;
  silent: boolean;
}

/** How the particle with the register at `table[start]` looks. `out` is the sides of its arrows, as a mask. */
export type Appearance = (table: Int32Array, start: number, orientation: Orientation) => { out: number; face?: Face };

export function descriptionOf(program: Program): Description {
  const { name, fingerprint, layout, isLeader, draw } = program;
  const declared = (perPort: boolean): Description['variables'] =>
    Object.fromEntries(layout.variables.filter((one) => one.perPort === perPort).map((one) => [one.name, one.values]));
  const [variables, portVariables, triangles] = [declared(false), declared(true), layout.triangles];
  return {
    name,
    fingerprint,
    variables,
    portVariables,
    triangles,
    assumes: layout.assumes,
    silent: program.silent,
    elects: !!isLeader,
    draws: !!draw,
    ...storedSetting(program),
  };
}

export function layoutFor(description: Description): Layout {
  return new Layout(description, settingIn(description));
}

export function styleOf(description: Description): Style {
  if (isDefault(description)) return electionStyle;
  const { elects, draws, assumes } = description;
  const activable: Series = { key: 'activable', title: 'Activable particles', ink: 'flight', marks: 0 };
  const leaders: Series = { key: 'leaders', title: 'Claim to lead', ink: 'amber', marks: DOT };
  return {
    radius: 0.23,
    series: elects ? [activable, leaders] : [activable],
    legend: [
      ...(draws ? [] : defaultAppearance(layoutFor(description)).legend),
      ...(elects ? [{ shows: 'dot', text: 'claims to lead' } as const] : []),
      ...(assumes.includes('root') ? [{ shows: 'root', text: 'root' } as const] : []),
    ],
    words: { dot: 'claiming to lead', again: 'Scramble and watch', moves: 'Variable moves' },
    marksAt: (marks, index) => (marks.faces[index]?.leads ? [{ kind: DOT }] : NO_MARKS),
    describe: ({ activable = 0, leaders = 0 }) =>
      `${plural(activable, 'particle')} can move${elects ? `, with ${plural(leaders, 'claim')} to lead` : ''}`,
  };
}

export function appearanceOf(program: Program): Appearance {
  if (isDefault(program)) {
    return (table, start, orientation) => ({ out: sidesOfPorts(orientation, arrowsOf(table, start)) });
  }
  const draw = program.draw ?? defaultAppearance(program.layout).draw;
  return (table, start, orientation) => {
    const count = sidesByPort(orientation).length;
    const { colour, label, arrows = [] } = draw(table, start, count);
    const ports = arrows.reduce<number>((mask, arrow, port) => (arrow && port < count ? mask | (1 << port) : mask), 0);
    const face: Face = {
      colour: colour === undefined ? undefined : colour % PALETTE.length,
      label: printable(String(label ?? ''), MAX_LABEL) || undefined,
      leads: program.isLeader?.(table, start, count) || undefined,
      root: program.layout.root?.get(table, start) === 1 || undefined,
    };
    return { out: sidesOfPorts(orientation, ports), face };
  };
}

/** Particles' variables, as a configuration of this algorithm holds them. `out` is as an `Appearance` gives it. */
export function storedOf(
  description: Description,
  particles: { out: number; variables: Variables }[],
): Pick<Configuration, 'out' | 'variables'> {
  return isDefault(description)
    ? { out: Int32Array.from(particles, ({ out }) => out) }
    : { variables: particles.map(({ variables }) => variables) };
}

/** The marks of a whole swarm, by slot. They share its shape. */
export function marksOf(swarm: Swarm): Marks<Style> {
  const { program } = swarm;
  const [marks, look] = [new Marks(styleOf(descriptionOf(program)), swarm.shape), appearanceOf(program)];
  for (const slot of swarm.slots()) {
    const { out, face } = look(swarm.registers, slot * program.codec.words, swarm.orientations[slot]);
    marks.set(slot, true, out, face);
  }
  marks.count();
  return marks;
}
