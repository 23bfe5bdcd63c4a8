import { median } from './measure.js';

export interface Target {
  words: string;
  /** What `value` and `base` come to, as it is printed. */
  score(value: number, base: number): number;
  isMet(score: number): boolean;
}

/** One figure of one repeat, beside what it is judged against. */
export interface Line {
  work: string;
  unit: string;
  value: number;
  against?: [name: string, base: number];
  /** A figure with none is only reported. */
  target?: Target;
}

const ratio = (value: number, base: number): number => value / base;

export const TARGETS = {
  atMost: (limit: number): Target => ({ words: `at most ${limit}`, score: ratio, isMet: (score) => score <= limit }),
  atLeast: (limit: number): Target => ({ words: `at least ${limit}`, score: ratio, isMet: (score) => score >= limit }),
  faster: (times: number): Target => ({
    words: `${times} times as fast`,
    score: (value, base) => base / value,
    isMet: (score) => score >= times,
  }),
  within: (share: number): Target => ({
    words: `within ${100 * share}%`,
    score: ratio,
    isMet: (score) => Math.abs(score - 1) <= share,
  }),
  moreBy: (limit: number): Target => ({
    words: `at most ${limit} more`,
    score: (value, base) => value - base,
    isMet: (score) => score <= limit,
  }),
};

export const HEAD = '| Row | Work | Measured | Against | Score | Target | Met |\n|---|---|---|---|---|---|---|';

const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString('en-US');

/** The same line from each repeat, as one line of the table. With nothing to be set against, its value is the score. */
export function format(row: string, repeats: Line[]): string {
  const [{ work, unit, against, target }] = repeats;
  const value = median(repeats.map((line) => line.value));
  const base = median(repeats.map((line) => line.against?.[1] ?? 1));
  const score = target?.score(value, base);
  const cells = [
    row,
    work,
    `${figure(value)} ${unit}`,
    against ? `${figure(base)} ${unit}, ${against[0]}` : '',
    against && target ? figure(score!) : '',
    target?.words ?? '',
    target ? (target.isMet(score!) ? 'yes' : 'NO') : '',
  ];
  return `| ${cells.join(' | ')} |`;
}
