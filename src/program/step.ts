import { InputError, type AlgorithmError } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import { isRecord } from '../base/records.js';
import { inOrder } from '../graph/orientation.js';
import type { Algorithm, Neighbour, Variables } from '../particle/algorithm.js';
import { portCount, type Labels } from '../particle/labels.js';
import { SELF, type Reads } from '../particle/rules.js';
import type { Inputs } from './inputs.js';
import { algorithmError, underWay } from './mistakes/errors.js';
import { without } from './mistakes/purity.js';
import { kindOf } from './mistakes/results.js';
import type { Source } from './program.js';
import type { Layout } from './register-layout.js';
import { NOT_KEPT, StepTable, UNMET } from './step-table.js';
import { writeView } from './views.js';

/** Purity can only be sampled. The first calls are made with no clock and no dice, and are repeated; later, some are. */
const WATCHED_CALLS = 200;
/** Only after these is the table used, so a small run calls `step` every time. */
const REPEATED_CALLS = 5000;
const REPEAT_EVERY = 31;
const MAX_OUTCOMES = 65_536;

/** Calls a user's `step`, and turns what it returns into registers. */
export class Step {
  /** The first of these are what the last call may write. */
  readonly outcomes: Int32Array[];
  hasTossed = false;
  private readonly again: Int32Array[];
  private readonly table: StepTable | null;
  private calls = 0;
  private me: Variables = {};
  private neighbours: (Neighbour<Variables> | null)[] = [];

  constructor(
    public algorithm: Algorithm,
    private readonly source: Source | null,
    private readonly layout: Layout,
    private readonly inputs: Inputs,
  ) {
    this.outcomes = [new Int32Array(layout.codec.words)];
    this.again = [new Int32Array(layout.codec.words)];
    this.table = StepTable.of(layout);
  }

  /** Gives the number of outcomes. A list in which all are the same is no coin, and counts as one. */
  run(labels: Labels, reads: Reads): number {
    const { outcomes, table, source } = this;
    if (this.layout.hasView) writeView(labels as number, reads, outcomes[0]);
    const calls = ++this.calls;
    const isRepeated = source !== null && (calls <= REPEATED_CALLS || calls % REPEAT_EVERY === 0);
    const kept = table && calls > REPEATED_CALLS ? table.find(labels, reads) : NOT_KEPT;
    if (kept >= 0) outcomes[0][0] = kept;
    if (kept >= 0 && !isRepeated) return 1;
    underWay.errorOf = this.errorOf;
    underWay.calls[0]++;
    try {
      let count = 1;
      if (source && calls <= WATCHED_CALLS) count = this.callWithoutChance(labels, reads);
      else if (kept < 0) count = this.call(labels, reads, outcomes, kept === UNMET);
      if (kept === UNMET) table!.keep(count, outcomes[0][0]);
      if (isRepeated) this.repeat(labels, reads, count);
      return count;
    } catch (error) {
      throw this.errorOf(error);
    } finally {
      underWay.calls[0]++;
    }
  }

  /** Apart from `run`, where a closure would cost an allocation at every call. */
  private callWithoutChance(labels: Labels, reads: Reads): number {
    return without(['Math.random', 'Date.now'], () => this.call(labels, reads, this.outcomes));
  }

  private call(labels: Labels, reads: Reads, outcomes: Int32Array[], isForTable = false): number {
    const { layout, inputs } = this;
    const own = outcomes[0];
    for (const word of layout.variableWords) own[word] = reads.words[reads.start[SELF] + word];
    layout.blankEmptyPorts(own, labels);
    this.me = inputs.register(own, 0, portCount(labels));
    this.neighbours = inputs.neighbours(labels, reads);
    if (isForTable) this.neighbours = this.table!.watch(this.neighbours);
    const set: unknown = this.algorithm.step(this.me, this.neighbours);
    if (set === undefined || set === null) return 1;
    if (Array.isArray(set)) return this.writeEach(set, labels, outcomes);
    this.write(own, labels, set, 'it must return an object of the variables that it sets, a list of such outcomes,');
    return 1;
  }

  private writeEach(list: readonly unknown[], labels: Labels, outcomes: Int32Array[]): number {
    const { length } = list;
    if (length === 0)
      throw new InputError('it returned an empty list, which has no outcome to draw; to stay as it is, return nothing');
    if (length > MAX_OUTCOMES)
      throw new InputError(`it returned ${formatCount(length)} outcomes; the limit is ${formatCount(MAX_OUTCOMES)}`);
    for (let i = 1; i < length; i++) (outcomes[i] ??= new Int32Array(outcomes[0].length)).set(outcomes[0]);
    let differ = false;
    for (let i = 0; i < length; i++) {
      if (list[i] !== undefined && list[i] !== null)
        this.write(
          outcomes[i],
          labels,
          list[i],
          'each outcome in its list must be an object of the variables that it sets,',
        );
      differ ||= this.layout.variablesDiffer(outcomes[0], 0, outcomes[i]);
    }
    this.hasTossed ||= differ;
    return differ ? length : 1;
  }

  private write(words: Int32Array, labels: Labels, set: unknown, rule: string): void {
    if (!isRecord(set) || set instanceof Promise) throw new InputError(`${rule} or nothing, and not ${kindOf(set)}`);
    this.layout.write(words, labels, set, inOrder(portCount(labels)));
  }

  private repeat(labels: Labels, reads: Reads, count: number): void {
    const { layout, outcomes, again } = this;
    const countAgain = this.call(labels, reads, again);
    let same = 0;
    while (count === countAgain && same < count && !layout.variablesDiffer(outcomes[same], 0, again[same])) same++;
    if (same === count) return;
    const [one, other] = [outcomes.slice(0, count), again.slice(0, countAgain)].map((all) =>
      all
        .map((words) => JSON.stringify(layout.read(words, 0, inOrder(portCount(labels)))))
        .join(' or ')
        .slice(0, 500),
    );
    throw new InputError(`it is not pure: the same input gave ${one} and then ${other}`);
  }

  private readonly errorOf = (error: unknown): AlgorithmError =>
    algorithmError(error, this.source ?? this.algorithm.name, 'step', { me: this.me, neighbours: this.neighbours });
}
