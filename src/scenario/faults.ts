/** The `fault` option: read, and checked against the shape before anything starts. */
import type { Layout } from '../program/layout.js';
import { InputError, oneOf, quote, unknownWord, within } from '../base/errors.js';
import { parseDuration, parseInteger } from '../base/quantities.js';
import { parseCommand, VERB_NAMES } from '../coordinator/commands/commands.js';
import type { Fault } from '../coordinator/commands/schedule.js';
import { targetCount, validate, type Occupancy } from '../coordinator/commands/validate.js';
import { formatCell, type Cell } from '../graph/grid/cell.js';
import { NONE, type Shape } from '../graph/grid/grid.js';
import { textOf, type Entry } from './options.js';

/** In YAML, an unquoted `move 10: kill 0,0` is a map with one key, and means the same as the quoted text. */
export function itemsOf(entry: Entry | undefined): { text: string; place: string }[] {
  if (!entry || entry.value === null) return [];
  const items: unknown[] = Array.isArray(entry.value) ? entry.value : [entry.value];
  return items.map((item, index) => {
    const place = entry.itemPlaces?.[index] ?? entry.place;
    const pairs = typeof item === 'object' && item !== null && !Array.isArray(item) ? Object.entries(item) : [];
    if (pairs.length > 1) throw new InputError(`${place}: write faults as a list, one "- WHEN: COMMAND" a line`);
    const text = within(place, () => (pairs.length === 1 ? pairs[0].map(textOf).join(': ') : textOf(item)));
    return { text, place: `${place}${entry.itemPlaces ? ':' : ''} ${quote(text)}` };
  });
}

/** Reads `WHEN: COMMAND`. */
export function parseFault(text: string, place: string): Fault {
  const [, when, command] = /^([^:]*):(.*)$/s.exec(text) ?? [];
  if (when === undefined || VERB_NAMES.some((verb) => when.trim().toLowerCase().startsWith(verb))) {
    throw new InputError(`a fault has the form "WHEN: COMMAND", where WHEN is 250ms, +250ms, move 20 or stable`);
  }
  return { when: parseTrigger(when.trim()), command: parseCommand(command), place };
}

function parseTrigger(text: string): Fault['when'] {
  if (text.startsWith('+')) return { kind: 'after', ms: parseDuration(text.slice(1)) };
  if (!/^[a-z]/i.test(text)) return { kind: 'at', ms: parseDuration(text) };
  const [word, ...rest] = text.split(/\s+/);
  if (oneOf('trigger', word, ['move', 'stable']) === 'move')
    return { kind: 'move', moves: parseInteger(rest.join(' '), 0) };
  if (rest.length > 0) throw unknownWord('trigger', text, ['stable']);
  return { kind: 'stable' };
}

/** Checks a run's faults before it starts, following the cells that they add and remove. */
export function validateFaults(faults: readonly Fault[], shape: Shape, layout: Layout, vacating: boolean): void {
  const edits = new Map<string, { cell: Cell; present: boolean }>();
  /** False once a particle may have been removed whose cell only the run will tell. */
  let certain = !vacating;
  const has = (cell: Cell): boolean => edits.get(formatCell(cell))?.present ?? shape.indexOf(...cell) !== NONE;
  const swarm: Occupancy = {
    has,
    surelyHas: (cell) => certain && has(cell),
    cells: () => [...shape.cells(), ...[...edits.values()].map(({ cell }) => cell)].filter(has),
    size: shape.size,
  };
  for (const { command, place } of faults) {
    within(place, () => validate(command, swarm, layout));
    if (command.verb !== 'add' && command.verb !== 'remove') continue;
    const present = command.verb === 'add';
    swarm.size += present ? 1 : -targetCount(command, swarm.size);
    if (command.cells.length === 0) certain = false;
    else edits.set(formatCell(command.cells[0]), { cell: command.cells[0], present });
  }
}
