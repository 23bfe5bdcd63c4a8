/** What `gouda verify` prints. */
import { formatCount, plural } from '../base/quantities.js';
import type { ConfigurationFile } from '../graph/configuration.js';
import type { ParameterValues } from '../graph/shape.js';
import { isDefault } from '../program/catalogue.js';
import { countLabellings, coverageOf, isComplete, labellingsName, leavesOutUntidy, type Coverage } from './coverage.js';
import type { Fairness } from './fairness.js';
import { claimsOf } from './properties.js';
import type { DaemonName } from './state-space.js';
import type { Failure, Progress, SizeRow, Verification } from './verify.js';
import { describeStart, describeWitness, topologyOfFile, toWitnessFile, type WitnessFile } from './witness.js';

const HEADINGS: Record<keyof SizeRow, string> = {
  size: 'size',
  shapes: 'shapes',
  configurations: 'configurations',
  valid: 'valid',
  trapped: 'trapped',
  periodicShapes: 'periodic shapes',
  longest: 'longest',
  meanMoves: 'mean moves',
  worstMeanMoves: 'worst mean',
  longestSteps: 'longest steps',
  meanSteps: 'mean steps',
  worstMeanSteps: 'worst mean steps',
};

/** By each length in steps, the same in moves. */
const IN_MOVES = { longestSteps: 'longest', meanSteps: 'meanMoves', worstMeanSteps: 'worstMeanMoves' } as const;

export interface VerificationFile {
  format: 1;
  /** Null if it was interrupted before any failure. */
  holds: boolean | null;
  sizes: SizeRow[];
  failures: { property: string; count: number; example: ConfigurationFile; witness: WitnessFile }[];
  witness: WitnessFile | null;
  /** Only for an algorithm that never stops: a legitimate configuration in which no particle can move, or null. */
  finalLegitimate?: ConfigurationFile | null;
  /** What the algorithm says of a shape that fails and is not simply connected. */
  explanation: string | null;
  algorithm: string;
  init: 'random' | 'blank';
  tidy: boolean;
  daemon: DaemonName;
  fairness: Fairness;
  /** Only if the algorithm has any, and they were the same on every shape. */
  parameters?: ParameterValues;
  /** Over all shapes: how many were tried, and how many there are. */
  labellings: number;
  possibleLabellings: number;
  /** Whether it finished, and tried all the labellings that can matter. */
  complete: boolean;
  coverage: Coverage;
  unfinished?: Progress;
}

export function toVerificationFile(verification: Verification): VerificationFile {
  const { request, sizes, failures, cycle, parameters, unfinished } = verification;
  const { tried, possible } = countLabellings(verification);
  const { program, starts, daemon, fairness } = request;
  // Readers of the election's `witness` take it for a cycle.
  const shown = isDefault(program) ? failures.find(({ property }) => property === 'converges') : failures.at(0);
  const witness = shown?.witness ?? cycle;
  return {
    format: 1,
    holds: failures.length > 0 ? false : unfinished ? null : true,
    sizes,
    failures: failures.map(({ property, count, example, witness }) => ({
      property,
      count,
      example,
      witness: toWitnessFile(witness),
    })),
    witness: witness && toWitnessFile(witness),
    ...(!program.silent && { finalLegitimate: verification.halt }),
    explanation: explain(verification),
    algorithm: program.name,
    init: starts === 'blank' ? 'blank' : 'random',
    tidy: starts === 'tidy',
    daemon,
    fairness,
    ...(parameters.length === 1 && { parameters: parameters[0] }),
    labellings: tried,
    possibleLabellings: possible,
    complete: isComplete(verification),
    coverage: coverageOf(verification),
    ...(unfinished && { unfinished }),
  };
}

export function formatVerification(verification: Verification): string {
  const { request, sizes, failures, unfinished } = verification;
  const lines = table(verification);
  for (const [flaw, { property, statement: claim }] of claimsOf(request.program, request.fairness)) {
    const statement = flaw === 'diverges' && verification.hasCoins ? `${claim} with probability 1` : claim;
    const failure = failures.find((candidate) => candidate.property === property);
    if (failure) lines.push(`FAILS  ${statement}`, ...describe(failure).map((line) => `       ${line}`));
    else if (sizes.length > 0)
      lines.push(`holds  ${statement}${unfinished ? `, up to size ${sizes.at(-1)!.size}` : ''}`);
  }
  if (lines.at(-1)) lines.push('');
  lines.push(conclusionOf(verification));
  const explanation = explain(verification);
  if (explanation) lines.push(explanation);
  if (verification.halt) {
    const warning =
      'Warning: it declares silent: false, and yet no particle can move in this legitimate configuration:';
    lines.push(warning, `  ${describeStart(verification.halt)}`);
  }
  return `${[...lines, ...periodicity(verification), '', ...coverage(verification)].join('\n')}\n`;
}

export function conclusionOf(verification: Verification): string {
  const { failures, unfinished } = verification;
  if (unfinished) return `Interrupted at ${formatProgress(unfinished)}.`;
  if (failures.length > 0) return 'Not verified.';
  if (!isComplete(verification)) return `Verified only for a sample of the ${labellingsName(verification)}.`;
  return leavesOutUntidy(verification) ? 'Verified only from tidy starts.' : 'Verified.';
}

export function formatProgress({ size, done, shapes, configurations }: Progress): string {
  return `size ${size}: ${formatCount(done)} of ${plural(shapes, 'shape')}, ${plural(configurations, 'configuration')}`;
}

function coverage(verification: Verification): string[] {
  const topics = Object.entries(coverageOf(verification));
  return ['What this covers:', ...topics.map(([topic, words]) => `  ${topic.padEnd(12)}${words}`)];
}

/** Lengths are shown in steps for an algorithm that never stops. For another they are in moves, and in steps too if those differ. */
function columnsOf({ request, sizes }: Verification): (keyof SizeRow)[] {
  const twins = Object.entries(IN_MOVES) as [keyof typeof IN_MOVES, keyof SizeRow][];
  const isSame =
    request.daemon === 'central' && sizes.every((row) => twins.every(([steps, moves]) => row[steps] === row[moves]));
  const hidden: string[] = !request.program.silent ? Object.values(IN_MOVES) : isSame ? Object.keys(IN_MOVES) : [];
  return (Object.keys(sizes[0]) as (keyof SizeRow)[]).filter((key) => !hidden.includes(key));
}

function table(verification: Verification): string[] {
  const { sizes } = verification;
  if (sizes.length === 0) return [];
  const figure = (key: keyof SizeRow, value: number | null | undefined): string =>
    value === undefined
      ? 'unknown'
      : value === null
        ? 'endless'
        : /mean/i.test(key)
          ? value.toFixed(4)
          : formatCount(value);
  const columns = columnsOf(verification).map((key) => {
    const cells = [HEADINGS[key], ...sizes.map((row) => figure(key, row[key]))];
    const width = Math.max(...cells.map((cell) => cell.length));
    return cells.map((cell) => cell.padStart(width));
  });
  return [...columns[0].map((_, row) => columns.map((column) => column[row]).join('  ')), ''];
}

function describe({ count, example, complaints, witness }: Failure): string[] {
  const lines = [`${plural(count, 'counterexample')}, such as ${describeStart(example)}`, ...complaints];
  if (witness.steps.length === 0) return lines;
  return [
    ...lines,
    witness.maxMoves ? 'The last step of this execution shows it:' : `This execution ends as ${witness.outcome}:`,
    ...describeWitness(witness),
  ];
}

function periodicity(verification: Verification): string[] {
  const { request, sizes, cycle, failures, unfinished } = verification;
  // The failure has shown one.
  if (failures.some(({ property, witness }) => property === 'converges' && witness.cycleFrom !== null)) return [];
  const outside = request.program.silent
    ? ''
    : request.starts === 'blank'
      ? ', before a legitimate configuration,'
      : ' outside the legitimate configurations';
  const tried = isComplete(verification) ? '' : ' under the labellings tried';
  const kind = `periodic ${request.daemon === 'central' ? 'sequential ' : ''}execution${outside}`;
  const among = { all: '', tidy: ' among tidy configurations', blank: ' that the blank start leads to' }[
    request.starts
  ];
  if (!cycle) return unfinished ? [] : [`There is no ${kind}${among}${tried}.`];
  const smallest =
    sizes.length > 1
      ? `, and on no smaller shape${typeof verification.subject === 'number' ? '' : ' of the file'}${tried}`
      : '';
  const size = plural(cycle.start.particles.length, 'particle');
  return [`There is a ${kind}${among} on ${size}${smallest}.`, ...describeWitness(cycle)];
}

function explain({ request, failures }: Verification): string | null {
  return (failures.length > 0 && request.program.caveat(topologyOfFile(failures[0].example)).trim()) || null;
}
