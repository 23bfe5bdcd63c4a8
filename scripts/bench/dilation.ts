/** Whether real processes, with their clock slowed, give the numbers of the model. */
import { median } from './measure.js';
import { CHECKOUT, type Repeat } from './repeat.js';
import { TARGETS, type Line } from './table.js';

/** By row, the options of a sweep. */
export const DILATED: Record<string, string> = {
  wait: '--shape hexagon:2 --init links --wait 1ms',
  hops: '--shape hexagon:1 --init links --delay 2ms --daemon central --hosts 1',
  delay: '--shape hexagon:2 --init links --wait 2ms --delay 2ms',
  'random-delay': '--shape hexagon:2 --init links --wait 2ms --delay exp:2ms',
};

const MEASURES = { moves: 'moves', rounds: 'rounds', stableMs: 'ms to stabilise' };
const UNDILATED_SEEDS = 10;

type Rows = Record<string, string>[];

const column = (rows: Rows, name: string): number[] => rows.map((row) => Number(row[name]));
const mean = (rows: Rows, name: string): number => column(rows, name).reduce((sum, one) => sum + one, 0) / rows.length;

export async function dilation(repeat: Repeat, options: string, seeds: number): Promise<Line[]> {
  const sweep = async (more: string): Promise<Rows> =>
    (await repeat.sweep(CHECKOUT, `${options} --workers 1 ${more}`)).rows;
  const model = await sweep(`--seeds ${seeds} --runtime virtual`);
  const real = await sweep(`--seeds ${seeds} --dilate auto`);
  const undilated = await sweep(`--seeds ${Math.min(seeds, UNDILATED_SEEDS)}`);
  const share = (work: string, rows: Rows, faithful: string, target: Line['target']): Line => ({
    work,
    unit: 'runs',
    value: rows.filter((row) => row.faithful === faithful).length,
    against: ['all', rows.length],
    target,
  });
  const faithful = real.filter((row) => row.faithful === 'true');
  const factors = column(real, 'dilation');
  return [
    share(`\`${options} --dilate auto\`, faithful`, real, 'true', TARGETS.atLeast(0.9)),
    ...Object.entries(MEASURES).map(([name, unit]): Line => ({
      work: 'the same, mean of those',
      unit,
      value: mean(faithful, name),
      against: ['`virtual`', mean(model, name)],
      target: TARGETS.within(0.1),
    })),
    {
      work: `the same, K (from ${Math.min(...factors)} to ${Math.max(...factors)})`,
      unit: 'at the median',
      value: median(factors),
    },
    share('with no dilation, unfaithful', undilated, 'false', TARGETS.atLeast(1)),
    ...Object.entries(MEASURES).map(([name, unit]) => ({ work: 'the same, mean', unit, value: mean(undilated, name) })),
  ];
}
