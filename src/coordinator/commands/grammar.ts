/** The one grammar of commands, for `--fault`, scenarios, `gouda ctl`, the API and the dashboard. */
import { InputError, oneOf, quote, unknownWord } from '../../base/errors.js';
import { parseDuration, parseInteger, parseProbability } from '../../base/quantities.js';
import { directionTo, formatCell, parseCell, type Cell } from '../../lattice/cell.js';
import { parseDelay, type Delay } from '../../transport/delay.js';
import type { Wait } from '../daemons/daemon.js';

export type Target =
  { kind: 'cell'; cell: Cell } | { kind: 'random'; count: number } | { kind: 'leader' | 'down' | 'all' };
export type TargetVerb = 'kill' | 'restart' | 'freeze' | 'thaw' | 'corrupt' | 'remove';

type Action =
  | { verb: TargetVerb; target: Target }
  | { verb: 'add' | 'step' | 'cut' | 'partition' }
  | { verb: 'delay'; delay: Delay }
  | { verb: 'loss'; loss: number }
  | { verb: 'pace'; wait: Wait }
  | { verb: 'heal' | 'hold' | 'resume' | 'status' };

/** `cells` are all that the command names, in order. */
export type Command = Action & { text: string; cells: Cell[] };

export type Trigger = { kind: 'at' | 'after'; ms: number } | { kind: 'move'; moves: number } | { kind: 'stable' };

export interface Fault {
  when: Trigger;
  command: Command;
  /** Where the user wrote it, for complaints. */
  place: string;
}

/** A verb's arguments, and how many of them it may have. With no count, it takes one or more. */
type Form = [form: string, ...counts: number[]];

const FORMS = {
  kill: ['TARGET', 1],
  restart: ['TARGET', 1],
  freeze: ['TARGET', 1],
  thaw: ['TARGET', 1],
  corrupt: ['TARGET', 1],
  remove: ['TARGET', 1],
  add: ['q,r', 1],
  delay: ['DIST [FROM TO]', 1, 3],
  loss: ['P [FROM TO]', 1, 3],
  cut: ['A B', 2],
  partition: ['CELL...'],
  heal: ['', 0],
  hold: ['', 0],
  resume: ['', 0],
  step: ['[q,r]', 0, 1],
  pace: ['auto|DURATION', 1],
  status: ['', 0],
} satisfies Record<string, Form>;

const VERBS = Object.keys(FORMS) as (keyof typeof FORMS)[];

/** A cell is one word, even if there are spaces round its comma. */
export function wordsOf(text: string): string[] {
  return text.replace(/\s+/g, ' ').replace(/ ?, ?/g, ',').match(/\S+/g) ?? [];
}

export function parseCommand(input: string): Command {
  const words = wordsOf(input);
  if (words.length === 0) throw new InputError(`the command is empty; the commands are ${VERBS.join(', ')}`);
  const verb = oneOf('command', words[0], VERBS);
  const args = words.slice(1);
  const text = [verb, ...args].join(' ');
  const [form, ...counts]: Form = FORMS[verb];
  if (counts.length > 0 ? !counts.includes(args.length) : args.length === 0) {
    throw new InputError(`${quote(text)} should have the form "${`${verb} ${form}`.trim()}"`);
  }
  switch (verb) {
    case 'add':
    case 'step':
    case 'partition':
      return { verb, text, cells: args.map(parseCell) };
    case 'cut':
      return { verb, text, cells: parseLink(args) };
    case 'delay':
      return { verb, text, delay: parseDelay(args[0]), cells: parseLink(args.slice(1)) };
    case 'loss':
      return { verb, text, loss: parseProbability(args[0]), cells: parseLink(args.slice(1)) };
    case 'pace':
      return { verb, text, wait: parseWait(args[0]), cells: [] };
    case 'heal':
    case 'hold':
    case 'resume':
    case 'status':
      return { verb, text, cells: [] };
    default: {
      const target = parseTarget(args[0]);
      return { verb, text, target, cells: target.kind === 'cell' ? [target.cell] : [] };
    }
  }
}

export function parseWait(text: string): Wait {
  return /^[a-z]/i.test(text) ? oneOf('wait', text, ['auto'] as const) : parseDuration(text);
}

/** Reads `WHEN: COMMAND`. */
export function parseFault(text: string, place: string): Fault {
  const [, when, command] = /^([^:]*):(.*)$/s.exec(text) ?? [];
  if (when === undefined || VERBS.some((verb) => when.trim().toLowerCase().startsWith(verb))) {
    throw new InputError(`a fault has the form "WHEN: COMMAND", where WHEN is 250ms, +250ms, move 20 or stable`);
  }
  return { when: parseTrigger(when.trim()), command: parseCommand(command), place };
}

function parseTrigger(text: string): Trigger {
  if (text.startsWith('+')) return { kind: 'after', ms: parseDuration(text.slice(1)) };
  if (!/^[a-z]/i.test(text)) return { kind: 'at', ms: parseDuration(text) };
  const [word, ...rest] = text.split(/\s+/);
  if (oneOf('trigger', word, ['move', 'stable']) === 'move')
    return { kind: 'move', moves: parseInteger(rest.join(' '), 0) };
  if (rest.length > 0) throw unknownWord('trigger', text, ['stable']);
  return { kind: 'stable' };
}

function parseTarget(text: string): Target {
  if (!/^[a-z]/i.test(text)) return { kind: 'cell', cell: parseCell(text) };
  const [word, count] = text.split(/:(.*)/s);
  const kind = oneOf('target', word, ['leader', 'random', 'down', 'all'] as const);
  if (kind === 'random') return { kind, count: parseInteger(count ?? '1', 1) };
  if (count !== undefined) throw new InputError(`${quote(text)} takes no count; only "random:K" does`);
  return { kind };
}

function parseLink(words: string[]): Cell[] {
  const cells = words.map(parseCell);
  if (cells.length > 0 && directionTo(cells[0], cells[1]) < 0) {
    throw new InputError(`${cells.map(formatCell).join(' and ')} are not neighbours, so there is no link between them`);
  }
  return cells;
}
