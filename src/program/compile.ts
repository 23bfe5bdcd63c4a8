import { InputError, unknownWord, type AlgorithmError } from '../base/errors.js';
import { plural } from '../base/quantities.js';
import { isRecord } from '../base/records.js';
import type { Configuration } from '../graph/configuration.js';
import type { Name } from '../graph/name.js';
import { inOrder } from '../graph/orientation.js';
import type { Setting } from '../graph/shape.js';
import { describeTopology, isInClass, isOffGrid, type Topology } from '../graph/topology.js';
import type { Algorithm, Drawing, Neighbour, Variables } from '../particle/algorithm.js';
import { portCount, type Labels } from '../particle/labels.js';
import { ALL_PORTS } from '../particle/masks.js';
import type { Codec } from '../particle/register.js';
import { SELF, type Reads } from '../particle/rules.js';
import { checkAlgorithm } from './declaration.js';
import { Inputs } from './inputs.js';
import { Layout } from './register-layout.js';
import { algorithmError, underWay } from './mistakes/errors.js';
import { Copies } from './mistakes/kept-state.js';
import { without } from './mistakes/purity.js';
import type { Judgement, Program, Snapshot, Source } from './program.js';
import { forEachSetting } from './per-setting.js';
import { GENERAL_THEORY } from './theory.js';
import { isViewOutdated, writeView } from './views.js';

/** Purity can only be sampled. The first calls are made with no clock and no dice, and are repeated; later, some are. */
const WATCHED_CALLS = 200;
const REPEATED_CALLS = 5000;
const REPEAT_EVERY = 31;
/** A `check` of more particles than this may well take seconds, so no watchdog takes it for a loop. */
const WATCHED_CHECK = 2000;
const DRAWING_KEYS = ['colour', 'label', 'arrows'];

/**
 * Checks an algorithm in the public interface, and makes it work on words. A built-in one has no source.
 * `reload` runs the source again, and gives a new copy of the algorithm.
 */
export function compile(algorithm: unknown, source: Source | null, reload = (): unknown => algorithm): Program {
  try {
    checkAlgorithm(algorithm);
    const copies = source && new Copies(source, reload as () => Algorithm);
    return forEachSetting((setting, on) => new Compiled(algorithm, source, copies, setting, on));
  } catch (error) {
    throw algorithmError(error, source ?? 'algorithm', 'not a valid algorithm');
  }
}

/** For a built-in algorithm that depends on the setting, or refuses some. */
export function compileFor(algorithm: (setting: Setting) => unknown): Program {
  return forEachSetting((setting, on) => new Compiled(algorithm(setting) as Algorithm, null, null, setting, on));
}

class Compiled implements Program {
  readonly name: string;
  readonly fingerprint: string | null;
  readonly layout: Layout;
  readonly codec: Codec;
  readonly start: Program['start'];
  readonly readsItself = true;
  readonly theory = GENERAL_THEORY;
  readonly isLeader: Program['isLeader'];
  readonly draw: Program['draw'];
  private readonly inputs: Inputs;
  private readonly scratch: Int32Array;
  private readonly again: Int32Array;
  private calls = 0;
  private hasChecked = false;
  private me: Variables = {};
  private neighbours: (Neighbour<Variables> | null)[] = [];

  constructor(
    private algorithm: Algorithm,
    readonly source: Source | null,
    private readonly copies: Copies | null,
    setting: Setting,
    readonly on: Program['on'],
  ) {
    this.name = algorithm.name;
    this.fingerprint = source?.fingerprint ?? null;
    this.start = algorithm.start ?? 'random';
    this.layout = new Layout(algorithm, setting);
    this.codec = this.layout.codec;
    this.inputs = new Inputs(this.layout);
    this.scratch = new Int32Array(this.codec.words);
    this.again = new Int32Array(this.codec.words);
    const ofRegister =
      <T>(name: string, use: (register: Variables) => T) =>
      (table: Int32Array, start: number, ports: number): T => {
        const register = this.inputs.register(table, start, ports);
        return this.call(name, { register }, () => use(register));
      };
    if (algorithm.leader) this.isLeader = ofRegister('leader', (register) => claimOf(this.algorithm.leader!(register)));
    if (algorithm.draw) this.draw = ofRegister('draw', (register) => drawingOf(this.algorithm.draw!(register)));
  }

  forget(): void {
    const { copies } = this;
    if (copies && this.hasChecked) this.algorithm = this.call('loading it', undefined, () => copies.fresh(), false);
    this.hasChecked = false;
  }

  next(labels: Labels, reads: Reads, written: Int32Array): void {
    if (this.layout.hasView) writeView(labels as number, reads, written);
    const calls = this.source ? ++this.calls : Infinity;
    underWay.errorOf = this.stepError;
    underWay.calls[0]++;
    try {
      if (calls > WATCHED_CALLS) this.step(labels, reads, written);
      else without(['Math.random', 'Date.now'], () => this.step(labels, reads, written));
      if (calls <= REPEATED_CALLS || (this.source && calls % REPEAT_EVERY === 0)) this.repeat(labels, reads, written);
    } catch (error) {
      throw this.stepError(error);
    } finally {
      underWay.calls[0]++;
    }
  }

  isActivable(labels: Labels, reads: Reads): boolean {
    if (this.layout.hasView && isViewOutdated(labels as number, reads)) return true;
    this.next(labels, reads, this.scratch);
    return this.layout.variablesDiffer(reads.words, reads.start[SELF], this.scratch);
  }

  portsReached(): number {
    return ALL_PORTS;
  }

  judge(swarm: Snapshot, limit: number): Judgement {
    const { algorithm, isLeader, codec } = this;
    const leading =
      isLeader &&
      swarm.slots().filter((slot) => isLeader(swarm.registers, slot * codec.words, portCount(swarm.labels[slot])));
    const leaders = leading?.map((slot) => swarm.name(slot)) ?? null;
    const message = algorithm.check && this.complaint(swarm);
    if (!message) {
      return { broken: 0, violations: [], leaders, words: algorithm.check ? 'its goal met' : 'no move left' };
    }
    const violations = [{ rule: 'check', cells: [], message }].slice(0, limit);
    return { broken: 1, violations, leaders, words: `its goal not met: ${message.replace(/\.$/, '')}` };
  }

  caveat(topology: Topology): string {
    if (isOffGrid(topology))
      return topology.components === 1 ? '' : ` The graph has ${plural(topology.components, 'component')}.`;
    return isInClass(topology) ? '' : ` The shape has ${describeTopology(topology)}.`;
  }

  stored({ registers, orientations }: Snapshot): Pick<Configuration, 'variables'> {
    return { variables: orientations.map((one, slot) => this.layout.read(registers, slot * this.codec.words, one)) };
  }

  private complaint(swarm: Snapshot): string {
    const ask = (algorithm: Algorithm): string => {
      const particles = this.inputs.particles(swarm);
      return this.call(
        'check',
        undefined,
        () => complaintOf((algorithm as Algorithm<Variables, Name>).check!(particles)),
        particles.length <= WATCHED_CHECK,
      );
    };
    this.hasChecked = true;
    const complaint = ask(this.algorithm);
    this.call('check', undefined, () => this.copies?.confirm(this.algorithm, complaint, ask), false);
    return complaint;
  }

  private step(labels: Labels, reads: Reads, written: Int32Array): void {
    const { layout, inputs } = this;
    for (const word of layout.variableWords) written[word] = reads.words[reads.start[SELF] + word];
    layout.blankEmptyPorts(written, labels);
    this.me = inputs.register(written, 0, portCount(labels));
    this.neighbours = inputs.neighbours(labels, reads);
    const set: unknown = this.algorithm.step(this.me, this.neighbours);
    if (set === undefined || set === null) return;
    if (!isRecord(set) || set instanceof Promise) {
      throw new InputError(
        `it must return an object of the variables that it sets, or nothing, and not ${kindOf(set)}`,
      );
    }
    layout.write(written, labels, set, inOrder(portCount(labels)));
  }

  private repeat(labels: Labels, reads: Reads, first: Int32Array): void {
    const { layout, again } = this;
    this.step(labels, reads, again);
    if (!layout.variablesDiffer(first, 0, again)) return;
    const [one, other] = [first, again].map((words) =>
      JSON.stringify(layout.read(words, 0, inOrder(portCount(labels)))),
    );
    throw new InputError(`it is not pure: the same input gave ${one} and then ${other}`);
  }

  private readonly stepError = (error: unknown): AlgorithmError =>
    algorithmError(error, this.source ?? this.name, 'step', { me: this.me, neighbours: this.neighbours });

  private call<T>(name: string, input: object | undefined, work: () => T, watched = true): T {
    const callError = (error: unknown): AlgorithmError => algorithmError(error, this.source ?? this.name, name, input);
    underWay.errorOf = callError;
    underWay.calls[0] += Number(watched);
    try {
      return work();
    } catch (error) {
      throw callError(error);
    } finally {
      underWay.calls[0] += Number(watched);
    }
  }
}

function kindOf(value: unknown): string {
  if (value instanceof Promise) return 'a promise';
  return Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** `true` may be meant as "the goal is met" and `false` as "it is not", so neither is guessed at. */
function complaintOf(value: unknown): string {
  if (value === undefined || value === null || typeof value === 'string') return value ?? '';
  throw new InputError(`it must return a complaint in words, or nothing if the goal is met, and not ${kindOf(value)}`);
}

/** A bit may stand for a truth. A word, such as a state, would make every particle a leader. */
function claimOf(value: unknown): boolean {
  if (!value || value === true || value === 1) return Boolean(value);
  throw new InputError(`it must return true or false, and not ${JSON.stringify(value)}`);
}

function drawingOf(value: unknown): Drawing {
  if (value === undefined || value === null) return {};
  if (!isRecord(value)) throw new InputError(`it must return { colour, label, arrows }, and not ${kindOf(value)}`);
  const stray = Object.keys(value).find((key) => !DRAWING_KEYS.includes(key));
  if (stray !== undefined) throw unknownWord('key', stray, DRAWING_KEYS);
  const { colour, arrows } = value;
  if (colour !== undefined && !(Number.isInteger(colour) && (colour as number) >= 0)) {
    throw new InputError('colour must be a whole number from 0, which is a place in the palette');
  }
  if (arrows !== undefined && !Array.isArray(arrows)) throw new InputError('arrows must be a list, by port');
  return value;
}
