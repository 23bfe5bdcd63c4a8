import { AlgorithmError, InputError } from '../base/errors.js';
import { plural } from '../base/quantities.js';
import type { Configuration } from '../graph/configuration.js';
import { GRID_SETTING } from '../graph/grid/grid.js';
import type { Name } from '../graph/name.js';
import type { ParameterValues, Setting } from '../graph/shape.js';
import { describeTopology, isInClass, isOffGrid, type Topology } from '../graph/topology.js';
import type { Algorithm, ShapeFacts, Variables } from '../particle/algorithm.js';
import { portCount, type Labels } from '../particle/labels.js';
import { ALL_PORTS } from '../particle/masks.js';
import type { Codec } from '../particle/register.js';
import { SELF, type Coins, type Reads } from '../particle/rules.js';
import { Inputs } from './inputs.js';
import { Layout } from './register-layout.js';
import { algorithmError, underWay } from './mistakes/errors.js';
import { Copies } from './mistakes/kept-state.js';
import { claimOf, complaintOf, drawingOf } from './mistakes/results.js';
import { TIMED_OUT, withinTime } from './mistakes/time-limit.js';
import { algorithmOf, FIRST_FACTS, formatValues, valuesOf, type Exported } from './parameters.js';
import type { Judgement, Program, Snapshot, Source } from './program.js';
import { forEachSetting } from './per-setting.js';
import { Step } from './step.js';
import { GENERAL_THEORY, NON_SILENT_THEORY, type Theory } from './theory.js';
import { changedPaths, isViewOutdated, LABELS, portsBeside } from './views.js';

/** A `check` of more particles than this may well take seconds, so no watchdog takes it for a loop. */
const WATCHED_CHECK = 2000;
const TRY_LIMIT_MS = 1000;
export const LOAD_LIMIT_MS = 10_000;

/** Checks an algorithm in the public interface, and makes it work on words. `load` runs its source, each time afresh. */
export function compile(load: () => Exported, source: Source | null): Program {
  const blaming = <T>(what: string, work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw algorithmError(error, source ?? 'algorithm', what);
    }
  };
  const exported = blaming('loading it', load);
  const parametersFor: Program['parametersFor'] = (facts, given) =>
    blaming('parameters', () => valuesInTime(exported, facts, given));
  const firstSetting = { ...GRID_SETTING, parameters: parametersFor(FIRST_FACTS) };
  let first: Algorithm | undefined;
  return forEachSetting((setting, on) => {
    const { parameters } = setting;
    return blaming(`${parameters ? `with ${formatValues(parameters)}, ` : ''}not a valid algorithm`, () => {
      const algorithm = inTime(() => algorithmOf(exported, parameters, first), parameters !== undefined);
      first ??= algorithm;
      const copies = source && new Copies(source, () => algorithmOf(load(), parameters));
      return new Compiled(algorithm, source, copies, setting, on, parametersFor);
    });
  }, firstSetting);
}

/** For a built-in algorithm that depends on the setting, or refuses some. */
export function compileFor(algorithm: (setting: Setting) => unknown): Program {
  return forEachSetting((setting, on) => new Compiled(algorithm(setting) as Algorithm, null, null, setting, on));
}

/** On a large graph with little structure, it may be the diameter that takes the time. */
function valuesInTime(exported: Exported, facts: ShapeFacts, given?: ParameterValues): ParameterValues | undefined {
  let isMeasuring = false;
  const watched = {
    size: facts.size,
    get degree() {
      return facts.degree;
    },
    get diameter() {
      isMeasuring = true;
      const { diameter } = facts;
      isMeasuring = false;
      return diameter;
    },
  };
  const hint = (): string =>
    isMeasuring ? ", since the shape's diameter takes long to find; give the value with --param" : '';
  return inTime(() => valuesOf(exported, watched, given), exported.parameters !== undefined, hint);
}

function inTime<T>(work: () => T, runsTheirCode: boolean, hint = (): string => ''): T {
  const result = runsTheirCode ? withinTime(LOAD_LIMIT_MS, work) : work();
  if (result !== TIMED_OUT) return result;
  throw new InputError(`it has not returned after ${LOAD_LIMIT_MS / 1000} s${hint()}`);
}

class Compiled implements Program {
  readonly name: string;
  readonly fingerprint: string | null;
  readonly layout: Layout;
  readonly codec: Codec;
  readonly start: Program['start'];
  readonly readsItself = true;
  readonly silent: boolean;
  readonly theory: Theory;
  readonly isLeader: Program['isLeader'];
  readonly draw: Program['draw'];
  private readonly inputs: Inputs;
  private readonly step: Step;
  private hasChecked = false;

  constructor(
    private algorithm: Algorithm,
    readonly source: Source | null,
    private readonly copies: Copies | null,
    setting: Setting,
    readonly on: Program['on'],
    readonly parametersFor?: Program['parametersFor'],
  ) {
    this.name = algorithm.name;
    this.fingerprint = source?.fingerprint ?? null;
    this.start = algorithm.start ?? 'random';
    this.silent = algorithm.silent ?? true;
    this.theory = this.silent ? GENERAL_THEORY : NON_SILENT_THEORY;
    this.layout = new Layout(algorithm, setting);
    this.codec = this.layout.codec;
    this.inputs = new Inputs(this.layout);
    this.step = new Step(algorithm, source, this.layout, this.inputs);
    const ofRegister =
      <T>(name: string, use: (register: Variables) => T) =>
      (table: Int32Array, start: number, ports: number): T => {
        const register = this.inputs.register(table, start, ports);
        return this.call(name, { register }, () => use(register));
      };
    if (algorithm.leader) this.isLeader = ofRegister('leader', (register) => claimOf(this.algorithm.leader!(register)));
    if (algorithm.draw) this.draw = ofRegister('draw', (register) => drawingOf(this.algorithm.draw!(register)));
  }

  get hasTossed(): boolean {
    return this.step.hasTossed;
  }

  forget(): void {
    const { copies } = this;
    if (copies && this.hasChecked)
      this.step.algorithm = this.algorithm = this.call('loading it', undefined, () => copies.fresh(), false);
    this.hasChecked = false;
  }

  next(labels: Labels, reads: Reads, written: Int32Array, coins: Coins): void {
    const count = this.step.run(labels, reads);
    const outcome = this.step.outcomes[count === 1 ? 0 : coins.draw(count)];
    for (let i = 0; i < outcome.length; i++) written[i] = outcome[i];
  }

  outcomes(labels: Labels, reads: Reads): readonly Int32Array[] {
    const count = this.step.run(labels, reads);
    const { outcomes } = this.step;
    return count === outcomes.length ? outcomes : outcomes.slice(0, count);
  }

  isActivable(labels: Labels, reads: Reads): boolean {
    const { layout, step } = this;
    if (layout.hasView && isViewOutdated(labels as number, reads)) return true;
    // Of several outcomes, two differ.
    return step.run(labels, reads) > 1 || layout.variablesDiffer(reads.words, reads.start[SELF], step.outcomes[0]);
  }

  portsReached(table: Int32Array, start: number, after: Int32Array, inStep = false): number {
    const { layout } = this;
    // Seeds fix the order in which a joint step reaches particles.
    if (!layout.hasView || inStep || layout.variablesDiffer(table, start, after)) return ALL_PORTS;
    return table[start + LABELS] === after[LABELS] ? portsBeside(changedPaths(table, start, after)) : ALL_PORTS;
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
    const violations = limit > 0 ? [{ rule: 'check', cells: [], message }] : [];
    return { broken: 1, violations, leaders, words: `its goal not met: ${message}` };
  }

  tryToJudge(swarm: Snapshot): Judgement | null {
    if (swarm.size > WATCHED_CHECK) return null;
    const calls = underWay.calls[0];
    try {
      const judgement = withinTime(TRY_LIMIT_MS, () => this.judge(swarm, 0));
      return judgement === TIMED_OUT ? null : judgement;
    } catch (error) {
      if (error instanceof AlgorithmError) return null;
      throw error;
    } finally {
      underWay.calls[0] = calls;
    }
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
