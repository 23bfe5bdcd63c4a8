import { formatCount, plural } from '../base/quantities.js';
import { UNFAITHFUL } from '../swarm/result.js';
import type { Estimate } from './statistics.js';
import type { Measure, Tally } from './tally.js';
import { nameOf } from './vary.js';

export interface Table {
  heading: string[];
  /** One for each combination that has runs. Its unfaithful runs have another. */
  rows: { cells: string[]; unsettled: boolean; unfaithful: boolean }[];
  /** How many columns hold words. They come first. */
  textColumns: number;
}

const GAP = '  ';

export function tableOf({ plan, groups }: Tally, measures: Measure[]): Table {
  const rows = groups.flatMap((group) =>
    [group.faithful, group.unfaithful]
      .filter(({ count }) => count > 0)
      .map((runs) => {
        const unfaithful = runs === group.unfaithful;
        const outcomes = [...runs.outcomes].map(([outcome, count]) => `${formatCount(count)} ${outcome}`).join(', ');
        const cells = [
          ...group.combination.values,
          unfaithful ? `${outcomes} (unfaithful)` : outcomes,
          ...measures.map((measure) => formatEstimate(runs.estimate(measure))),
        ];
        return { cells, unsettled: runs.unsettled > 0, unfaithful };
      }),
  );
  const words = [...plan.factors.map(nameOf), 'outcomes'];
  return { heading: [...words, ...measures], rows, textColumns: words.length };
}

/** The summary for a terminal. Measures that do not fit its `width` go into further tables. */
export function formatTally(tally: Tally, width = Infinity): string {
  const measures = tally.measures().filter((measure) => measure !== 'activations' && measure !== 'messages');
  const { heading, rows, textColumns } = tableOf(tally, measures);
  const lines = [heading, ...rows.map(({ cells }) => cells)];
  const widths = heading.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const render = (cells: string[], columns: number[]): string =>
    columns.map((i) => (i < textColumns ? cells[i].padEnd(widths[i]) : cells[i].padStart(widths[i]))).join(GAP);

  const words = [...heading.keys()].slice(0, textColumns);
  const blocks: number[][] = [];
  for (let column = textColumns; column < heading.length; column++) {
    const last = blocks.at(-1);
    if (last && render(heading, [...last, column]).length <= width) last.push(column);
    else blocks.push([...words, column]);
  }
  const tables = blocks.map((columns) => lines.map((cells) => render(cells, columns)).join('\n'));
  return `${[...tables, captionOf(tally).join('\n')].join('\n\n')}\n`;
}

export function captionOf(tally: Tally): string[] {
  const { unfaithful } = tally;
  const unsettled = tally.total('unsettled');
  const version = tally.plan.earlierIds.get(tally.id);
  return [
    `${plural(tally.total('count'), 'run')}. Means of those that settled, ± a 95% confidence interval (Student's t).`,
    tally.total('failed') > 0 &&
      "Success is the share of runs that end elected, solved or stabilised, with Wilson's 95% interval.",
    tally.plan.neverStops &&
      'For an algorithm that never stops, means are of the runs that stabilised, and count up to when the swarm became ' +
        "legitimate: from the start, or from the last fault if there is one. The CSV's totals, such as moves and " +
        'rounds, include the observation, and so are left out.',
    unsettled > 0 &&
      `${plural(unsettled, 'run')} did not settle. No mean includes them, so a mean beside them may be too low.`,
    unfaithful > 0 &&
      `${plural(unfaithful, 'run')} ${unfaithful === 1 ? 'was' : 'were'} unfaithful: timers and sockets ${UNFAITHFUL}, ` +
        'so the numbers measure this machine. Such runs are averaged apart. Pass --dilate auto; if you did, pass a ' +
        'larger factor or fewer --workers.',
    tally.untimed > 0 &&
      `${plural(tally.untimed, 'run')} on real processes asked for no delay and no fixed wait, so the asynchrony is ` +
        "this machine's, and another's may give other numbers. To choose it, pass --delay or --wait with --dilate auto.",
    version !== undefined &&
      `These rows are by Gouda ${version}. Some results have been corrected since, and measures added; ` +
        'name another file to run the sweep again.',
  ].filter((line) => line !== false);
}

/** Gives the margin two significant digits, and the mean as many decimals. */
export function formatEstimate(estimate: Estimate | null): string {
  if (!estimate) return '-';
  const { mean, margin, bounds } = estimate;
  if (bounds) return `${formatPercent(mean)}% (${bounds.map(formatPercent).join(' to ')})`;
  const decimals = margin
    ? Math.min(Math.max(0, 1 - Math.floor(Math.log10(margin))), 4)
    : Number.isInteger(mean)
      ? 0
      : 3;
  const fixed = (value: number): string =>
    value.toFixed(decimals).replace(/^\d+/, (whole) => formatCount(Number(whole)));
  return margin === null ? fixed(mean) : `${fixed(mean)} ± ${fixed(margin)}`;
}

/** One failure in a thousand runs must not be rounded away, so there are more decimals near 0 and 100. */
function formatPercent(percent: number): string {
  const rest = Math.min(percent, 100 - percent);
  return String(Number(percent.toFixed(rest < 1e-6 ? 0 : Math.max(0, -Math.floor(Math.log10(rest))))));
}
