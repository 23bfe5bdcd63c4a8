/** What `gouda verify` prints. */
import { formatCount, plural } from '../base/quantities.js';
import type { ConfigurationFile } from '../graph/configuration.js';
import { isDefault } from '../program/catalogue.js';
import { countLabellings, coverageOf, isComplete, type Coverage } from './coverage.js';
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
};

export interface VerificationFile {
  format: 1;
  /** Null if it was interrupted before any failure. */
  holds: boolean | null;
  sizes: SizeRow[];
  failures: { property: string; count: number; example: ConfigurationFile; witness: WitnessFile }[];
  witness: WitnessFile | null;
  /** What the algorithm says of a shape that fails and is not simply connected. */
  explanation: string | null;
  algorithm: string;
  init: 'random' | 'blank';
  tidy: boolean;
  daemon: DaemonName;
  /** Over all shapes: how many were tried, and how many there are. */
  labellings: number;
  possibleLabellings: number;
  /** Whether it finished, and tried all the labellings that can matter. */
  complete: boolean;
  coverage: Coverage;
  unfinished?: Progress;
}

export function toVerificationFile(verification: Verification): VerificationFile {
  const { request, sizes, failures, cycle, unfinished } = verification;
  const { tried, possible } = countLabellings(verification);
  const { program, starts, daemon } = request;
  // Readers of the election's `witness` take it for a cycle.
  const witness = isDefault(program) ? cycle : (failures.at(0)?.witness ?? cycle);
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
    explanation: explain(verification),
    algorithm: program.name,
    init: starts === 'blank' ? 'blank' : 'random',
    tidy: starts === 'tidy',
    daemon,
    labellings: tried,
    possibleLabellings: possible,
    complete: isComplete(verification),
    coverage: coverageOf(verification),
    ...(unfinished && { unfinished }),
  };
}

export function formatVerification(verification: Verification): string {
  const { request, sizes, failures, unfinished } = verification;
  const lines = table(sizes);
  for (const [, { property, statement }] of claimsOf(request.program)) {
    const failure = failures.find((candidate) => candidate.property === property);
    if (failure) lines.push(`FAILS  ${statement}`, ...describe(failure).map((line) => `       ${line}`));
    else if (sizes.length > 0)
      lines.push(`holds  ${statement}${unfinished ? `, up to size ${sizes.at(-1)!.size}` : ''}`);
  }
  if (lines.at(-1)) lines.push('');
  if (unfinished) lines.push(`Interrupted at ${formatProgress(unfinished)}.`);
  else if (failures.length > 0) lines.push('Not verified.');
  else lines.push(isComplete(verification) ? 'Verified.' : 'Verified only for a sample of the port labellings.');
  const explanation = explain(verification);
  if (explanation) lines.push(explanation);
  return `${[...lines, ...periodicity(verification), '', ...coverage(verification)].join('\n')}\n`;
}

export function formatProgress({ size, done, shapes, configurations }: Progress): string {
  return `size ${size}: ${formatCount(done)} of ${plural(shapes, 'shape')}, ${plural(configurations, 'configuration')}`;
}

function coverage(verification: Verification): string[] {
  const topics = Object.entries(coverageOf(verification));
  return ['What this covers:', ...topics.map(([topic, words]) => `  ${topic.padEnd(12)}${words}`)];
}

function table(sizes: SizeRow[]): string[] {
  if (sizes.length === 0) return [];
  const figure = (key: keyof SizeRow, value: number | null | undefined): string =>
    value === undefined
      ? 'unknown'
      : value === null
        ? 'endless'
        : /mean/i.test(key)
          ? value.toFixed(4)
          : formatCount(value);
  const columns = (Object.keys(sizes[0]) as (keyof SizeRow)[]).map((key) => {
    const cells = [HEADINGS[key], ...sizes.map((row) => figure(key, row[key]))];
    const width = Math.max(...cells.map((cell) => cell.length));
    return cells.map((cell) => cell.padStart(width));
  });
  return [...columns[0].map((_, row) => columns.map((column) => column[row]).join('  ')), ''];
}

function describe({ count, example, complaints, witness }: Failure): string[] {
  const lines = [`${plural(count, 'counterexample')}, such as ${describeStart(example)}`, ...complaints];
  if (witness.steps.length === 0) return lines;
  return [...lines, `This execution ends as ${witness.outcome}:`, ...describeWitness(witness)];
}

function periodicity(verification: Verification): string[] {
  const { request, sizes, cycle, unfinished } = verification;
  const tried = isComplete(verification) ? '' : ' under the labellings tried';
  const kind = request.daemon === 'central' ? 'periodic sequential execution' : 'periodic execution';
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
