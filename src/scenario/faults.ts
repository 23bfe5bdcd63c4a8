/** The `fault` option: read, and checked against the shape before anything starts. */
import { InputError, oneOf, quote, unknownWord, within } from '../base/errors.js';
import { parseDuration, parseInteger } from '../base/quantities.js';
import { parseCommand, VERB_NAMES } from '../coordinator/commands/commands.js';
import type { Fault } from '../coordinator/commands/schedule.js';
import { targetCount, validate, type Occupancy } from '../coordinator/commands/validate.js';
import { formatName, type Name, type Naming } from '../graph/name.js';
import { NONE, type Shape } from '../graph/shape.js';
import type { Layout } from '../program/register-layout.js';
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
export function parseFault(text: string, place: string, naming: Naming): Fault {
  const [, when, command] = /^([^:]*):(.*)$/s.exec(text) ?? [];
  if (when === undefined || VERB_NAMES.some((verb) => when.trim().toLowerCase().startsWith(verb))) {
    throw new InputError(`a fault has the form "WHEN: COMMAND", where WHEN is 250ms, +250ms, move 20 or stable`);
  }
  return { when: parseTrigger(when.trim()), command: parseCommand(command, naming), place };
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

/** Checks a run's faults before it starts, following the particles that they add and remove. */
export function validateFaults(faults: readonly Fault[], shape: Shape, layout: Layout, vacating: boolean): void {
  const edits = new Map<string, { name: Name; present: boolean }>();
  /** False once a particle may have been removed that only the run will name. */
  let certain = !vacating;
  const has = (name: Name): boolean => edits.get(formatName(name))?.present ?? shape.find(name) !== NONE;
  const swarm: Occupancy = {
    has,
    surelyHas: (name) => certain && has(name),
    names: () => [...shape.names(), ...[...edits.values()].map(({ name }) => name)].filter(has),
    size: shape.size,
    naming: shape.naming,
  };
  for (const { command, place } of faults) {
    within(place, () => validate(command, swarm, layout));
    if (command.verb !== 'add' && command.verb !== 'remove') continue;
    const present = command.verb === 'add';
    swarm.size += present ? 1 : -targetCount(command, swarm.size);
    if (command.names.length === 0) certain = false;
    else edits.set(formatName(command.names[0]), { name: command.names[0], present });
  }
}
