/** The seam. The rest of Gouda works on a `Program`, and does not know which algorithm it is. */
import type { Configuration, Signature } from '../graph/configuration.js';
import type { Graph } from '../graph/graph.js';
import type { Name } from '../graph/name.js';
import type { ParameterValues, Setting } from '../graph/shape.js';
import type { Topology } from '../graph/topology.js';
import type { Algorithm, Drawing, ShapeFacts } from '../particle/algorithm.js';
import type { Labels } from '../particle/labels.js';
import type { Reads, Rules } from '../particle/rules.js';
import type { Layout } from './register-layout.js';
import type { Theory } from './theory.js';

/** A swarm seen from above: a graph, and a register for each particle. */
export interface Snapshot extends Graph {
  /** A slot's register starts at `slot * codec.words`. */
  readonly registers: Int32Array;
  /** The same with no slot of a removed particle. */
  occupied(): Snapshot;
  /** What the particle would read now. The next call reuses the result. */
  readsOf(slot: number): Reads;
}

export interface Violation<Rule = string, At = Name> {
  rule: Rule;
  /** The particle where the rule is broken, then the others on that edge or triangle. */
  cells: At[];
  message: string;
}

/** What an algorithm's checker makes of a configuration. */
export interface Judgement {
  /** The number of violations; 0 if the goal is met. */
  broken: number;
  /** The first of them, up to the limit asked for. */
  violations: Violation[];
  /** Null if the algorithm elects no one. */
  leaders: Name[] | null;
  /** How the goal stands, in words that follow "The swarm settled with". */
  words: string;
}

export function meetsGoal({ broken, leaders }: Judgement): boolean {
  return broken === 0 && (leaders?.length ?? 1) === 1;
}

/** The limit on each of a user's files. */
export const MAX_FILE_BYTES = 2 ** 20;

/** One of a user's files, as CommonJS. */
export interface Module {
  code: string;
  /** Those of a source map, from the code to the file. */
  mappings: string;
  /** Its `import.meta`; null if it was not read from a file. */
  meta: { filename: string; dirname: string; url: string } | null;
  /** By what the code passes to `require`: the name of another module, or the path of a package. */
  imports: Record<string, string>;
  packages: Record<string, string>;
  /** What it imports by name. */
  names: { from: string; name: string; line: number }[];
}

/** An algorithm's source, ready to run. It goes to the processes and threads that we start, and never over a network. */
export interface Source {
  /** The module whose default export is the algorithm. */
  entry: string;
  fingerprint: string;
  modules: Record<string, Module>;
}

/** An algorithm, compiled to work on the words of registers. */
export interface Program extends Rules, Signature {
  /** Null for a built-in algorithm. */
  readonly source: Source | null;
  readonly layout: Layout;
  readonly start: NonNullable<Algorithm['start']>;
  /** If false, a write depends only on the neighbours, so a particle is never activable after an atomic move. */
  readonly readsItself: boolean;
  /** If false it never stops, and its checker describes the legitimate configurations. */
  readonly silent: boolean;
  /** Whether an activation has yet had several outcomes. It spares an algorithm with no coin the question. */
  readonly hasTossed: boolean;
  /** The value of each parameter, where only some are `given`. Undefined if it has none. */
  parametersFor?(facts: ShapeFacts, given?: ParameterValues): ParameterValues | undefined;
  /** The same algorithm, with a register that fits that setting. It is loaded for the grid's. */
  on(setting: Setting): Program;
  /** Before a run: drops whatever a user's file has kept from the last one. */
  forget?(): void;
  /** All that an activation may write, each as likely as the next. The next call reuses the result. */
  outcomes(labels: Labels, reads: Reads): readonly Int32Array[];
  /** Whether some outcome of an activation would change the particle's register. */
  isActivable(labels: Labels, reads: Reads): boolean;
  /**
   * The ports whose neighbours may write something else once the register at `table[start]` becomes `after`.
   * `inStep` says that the write is one of a joint step's.
   */
  portsReached(table: Int32Array, start: number, after: Int32Array, inStep?: boolean): number;
  /** Judges from the shape, sharing no code with `next`. It lists up to `limit` violations. */
  judge(swarm: Snapshot, limit: number): Judgement;
  /** The same for a swarm that its checker may not expect. Null if that fails, or would take long. */
  tryToJudge?(swarm: Snapshot): Judgement | null;
  /** What it has to say of a shape that is not simply connected, after a space; or nothing. */
  caveat(topology: Topology): string;
  /** What it has to say of a livelock, after a space, if anything. */
  readonly onLivelock?: string;
  readonly theory: Theory;
  /** The particles' variables, as a configuration holds them. */
  stored(swarm: Snapshot): Pick<Configuration, 'out' | 'variables'>;
  /** Whether the particle with the register at `table[start]`, and that many ports, claims to lead. Absent if none can. */
  readonly isLeader?: (table: Int32Array, start: number, ports: number) => boolean;
  /** The algorithm's own `draw`, if it has one. */
  readonly draw?: (table: Int32Array, start: number, ports: number) => Drawing;
}

/** The files of a user's algorithm, which no output may replace. */
export function sourceFiles(program: Program | undefined): string[] {
  return Object.keys(program?.source?.modules ?? {});
}
