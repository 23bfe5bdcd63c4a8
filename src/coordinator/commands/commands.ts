/** Every command, for `--fault`, scenarios, `gouda ctl`, the API and the dashboard: its form, and what it does. */
import { InputError, oneOf, quote } from '../../base/errors.js';
import { parseDuration, parseProbability, plural } from '../../base/quantities.js';
import type { Random } from '../../base/random.js';
import { CELLS } from '../../graph/grid/naming.js';
import { drawOrientation } from '../../graph/grid/orientation.js';
import type { Name, Naming } from '../../graph/name.js';
import { NONE } from '../../graph/shape.js';
import { nameIn, wordOf, wordsOf } from '../../graph/quoted-names.js';
import { parseAssignments } from '../../program/assignments.js';
import type { Layout } from '../../program/register-layout.js';
import type { Execution } from '../../swarm/execution.js';
import { parseDelay, type Delay } from '../../transport/delay.js';
import type { Daemon } from '../daemons/daemon.js';
import type { Wait } from '../durations.js';
import type { Particles } from '../particles.js';
import type { Links } from './links.js';
import { parseTarget, resolveTarget, type Target } from './targets.js';
import { validate } from './validate.js';

/** What a command needs of its run. */
export interface CommandContext {
  readonly execution: Execution;
  readonly particles: Particles;
  readonly links: Links;
  readonly daemon: Pick<Daemon, 'held' | 'wait' | 'queueStep'>;
  readonly faultRandom: Random;
  readonly started: boolean;
  status(): { explanation: string };
  /** After a change of the wait or of a delay. */
  noteDurations(): void;
}

/** A command with its arguments read. `slots` are the particles of its target, or else those that it names. */
interface Action {
  names?: Name[];
  target?: Target;
  delay?: Delay;
  wait?: Wait;
  /** Refuses what does not fit the algorithm. It is also asked before a run starts. */
  check?(layout: Layout): void;
  /** Refuses what cannot be done now, before anything has changed. */
  admit?(context: CommandContext, slots: number[]): void;
  run(context: CommandContext, slots: number[]): void;
}

interface Verb {
  /** Words in brackets come all or not at all, and one that ends in `...` may be repeated. */
  form: string;
  /** A command on `particles` or `links` is a fault. */
  on: 'particles' | 'links' | 'daemon' | 'nothing';
  parse(args: string[], naming: Naming): Action;
}

export type Command = Action & { verb: keyof typeof VERBS; on: Verb['on']; text: string; names: Name[] };

const NAMED = 8;

const verb = (on: Verb['on'], form: string, parse: Verb['parse']): Verb => ({ on, form, parse });
const aimed = (run: Action['run']): Verb =>
  verb('particles', 'TARGET', ([text], naming) => {
    const target = parseTarget(text, naming);
    return { target, names: target.kind === 'one' ? [target.at] : [], run };
  });

const VERBS = {
  kill: aimed(({ execution, particles }, slots) => {
    for (const slot of slots) execution.down(slot, 'killed');
    particles.kill(slots);
  }),
  restart: aimed(({ execution, particles, faultRandom }, slots) => {
    for (const slot of slots) execution.down(slot, 'starting');
    particles.restart(slots, (slot) => execution.swarm.arbitraryRegister(slot, faultRandom));
  }),
  freeze: aimed(({ execution, particles }, slots) => {
    for (const slot of slots) execution.down(slot, 'frozen');
    particles.freeze(slots);
  }),
  thaw: aimed(({ execution, particles }, slots) => {
    for (const slot of slots) execution.down(slot, 'starting');
    particles.thaw(slots);
  }),
  corrupt: aimed(({ execution, particles, faultRandom }, slots) => {
    for (const slot of slots) particles.write(slot, execution.swarm.arbitraryRegister(slot, faultRandom), 'corrupt');
  }),
  remove: aimed(remove),
  add: verb('particles', 'q,r', ([word], naming) => {
    const at = cellToAdd(word, naming);
    return {
      names: [at],
      check({ id }) {
        if (id) throw new InputError('the algorithm assumes ids from 0 to n - 1, so there is none for a new particle');
      },
      admit({ execution }) {
        if (execution.swarm.hasRoomFor(at)) return;
        throw new InputError('this run has no room for more new cells; save it and run the saved configuration');
      },
      run({ execution, particles, links, faultRandom }) {
        const slot = execution.put(at, drawOrientation(faultRandom, execution.swarm.program.layout));
        execution.down(slot, 'starting');
        particles.add(slot, execution.swarm.arbitraryRegister(slot, faultRandom));
        links.apply();
      },
    };
  }),
  set: verb('particles', 'q,r NAME=VALUE...', ([word, ...assignments], naming) => {
    const at = nameIn(word, naming);
    const sides = naming.sidesOf(at);
    return {
      names: [at],
      check: (layout) => void parseAssignments(assignments, layout, sides),
      admit({ execution }, [slot]) {
        if (!execution.lifecycle.isUp(slot)) throw new InputError(`${word} is down, so its register cannot be set`);
      },
      run({ execution: { swarm }, particles }, [slot]) {
        const { codec, layout } = swarm.program;
        const words = codec.decode(particles.latestRegister(slot));
        layout.write(words, swarm.labels[slot], parseAssignments(assignments, layout, sides), swarm.orientations[slot]);
        particles.write(slot, codec.encode(words), 'set');
      },
    };
  }),
  delay: verb('links', 'DIST [FROM TO]', ([text, ...link], naming) => {
    const delay = parseDelay(text);
    return { delay, names: parseLink(link, naming), run: ({ links }, slots) => links.setDelay(delay, slots) };
  }),
  loss: verb('links', 'P [FROM TO]', ([text, ...link], naming) => {
    const loss = parseProbability(text);
    return { names: parseLink(link, naming), run: ({ links }, slots) => links.setLoss(loss, slots) };
  }),
  cut: verb('links', 'A B', (link, naming) => ({
    names: parseLink(link, naming),
    run: ({ links }, [a, b]) => links.cut(a, b),
  })),
  partition: verb('links', 'CELL...', (words, naming) => ({
    names: words.map((word) => nameIn(word, naming)),
    run: ({ links }, slots) => links.partition(new Set(slots)),
  })),
  heal: verb('links', '', () => ({ run: ({ links }) => links.heal() })),
  hold: verb('daemon', '', () => ({ run: ({ daemon }) => (daemon.held = true) })),
  resume: verb('daemon', '', () => ({ run: ({ daemon }) => (daemon.held = false) })),
  step: verb('daemon', '[q,r]', (words, naming) => ({
    names: words.map((word) => nameIn(word, naming)),
    run: ({ daemon }, [slot]) => daemon.queueStep(slot),
  })),
  pace: verb('daemon', 'auto|DURATION', ([text]) => {
    const wait = parseWait(text);
    return { wait, run: ({ daemon }) => (daemon.wait = wait) };
  }),
  status: verb('nothing', '', () => ({ run: () => {} })),
};

export const VERB_NAMES = Object.keys(VERBS) as Command['verb'][];

export function remove({ execution, particles, links }: CommandContext, slots: number[]): void {
  for (const slot of slots) execution.remove(slot);
  particles.remove(slots);
  links.forget(new Set(slots));
  links.apply();
}

/** Checks all that needs no swarm to check. */
export function splitCommand(input: string, onGrid = true): { name: Command['verb']; args: string[]; text: string } {
  const [word, ...args] = wordsOf(input);
  if (word === undefined) throw new InputError(`the command is empty; the commands are ${VERB_NAMES.join(', ')}`);
  const name = oneOf('command', word, VERB_NAMES);
  const { form } = VERBS[name];
  const text = [name, ...args].join(' ');
  const [least, most] = [form.replace(/\[.*/, ''), form].map((part) => wordsOf(part).length);
  if (form.endsWith('...') ? args.length < least : args.length !== least && args.length !== most) {
    const shown = `${name} ${onGrid ? form : form.replace(/q,r|CELL/, 'PARTICLE')}`.trim();
    const hint = onGrid || form === '' ? '' : '; put double quotes round a name that has spaces';
    throw new InputError(`${quote(text)} should have the form "${shown}"${hint}`);
  }
  return { name, args, text };
}

export function parseCommand(input: string, naming: Naming): Command {
  const { name, args, text } = splitCommand(input, naming === CELLS);
  return { verb: name, on: VERBS[name].on, text, names: [], ...VERBS[name].parse(args, naming) };
}

/** Does what a command says, and returns that in a few words. Nothing changes unless all of it can be done. */
export function carryOut(command: Command, context: CommandContext): string {
  const { execution, links, faultRandom } = context;
  const { swarm } = execution;
  const { verb, on, text, target } = command;
  const has = (name: Name): boolean => swarm.slotAt(name) !== NONE;
  const occupancy = {
    has,
    surelyHas: has,
    names: () => swarm.occupied().shape.names(),
    size: swarm.size,
    naming: swarm.shape.naming,
  };
  validate(command, occupancy, swarm.program.layout);
  if (on === 'nothing') return context.status().explanation;
  if (on === 'particles' && !context.started) throw new InputError('the swarm is still starting');
  const slots = target
    ? resolveTarget(verb, target, execution, faultRandom)
    : command.names.map((at) => swarm.slotAt(at));
  command.admit?.(context, slots);

  if (on !== 'daemon') execution.fault(text);
  if (target && slots.length === 0) return `${verb} applies to no particle now`;
  command.run(context, slots);
  if (on === 'links') links.apply();
  if (command.delay ?? command.wait) context.noteDurations();
  if (on === 'daemon') execution.steered();
  if (!target) return text;
  const names = slots.slice(0, NAMED).map((slot) => wordOf(swarm.name(slot)));
  return `${verb} ${slots.length > NAMED ? plural(slots.length, 'particle') : names.join(' ')}`;
}

export function parseWait(text: string): Wait {
  return /^[a-z]/i.test(text) ? oneOf('duration', text, ['auto'] as const) : parseDuration(text);
}

function cellToAdd(word: string, naming: Naming): Name {
  if (naming === CELLS) return nameIn(word, naming);
  throw new InputError('add needs the triangular grid: a graph has no empty cell for a new particle');
}

function parseLink(words: string[], naming: Naming): Name[] {
  const names = words.map((word) => nameIn(word, naming));
  if (names.length > 0 && !naming.areNeighbours(names[0], names[1])) {
    throw new InputError(`${names.map(wordOf).join(' and ')} are not neighbours, so there is no link between them`);
  }
  return names;
}
