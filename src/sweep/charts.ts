/** Lays a sweep's means out against one of its varied options. */
import { parseDuration } from '../base/quantities.js';
import { parseDelay } from '../transport/delay.js';
import type { Chart } from './plot.js';
import type { Point } from './series.js';
import { MAX_SERIES } from './svg.js';
import { MEASURES, type Group, type Measure, type Tally } from './tally.js';
import { nameOf, type Factor } from './vary.js';

/** A value as a number within a family: `hexagon:2` is 19 among hexagons, and `exp:5ms` is 5 among exponentials. */
interface Reading {
  family: string;
  x: number;
  axis: string;
}

/** The other varied options make the series. There are several charts if one cannot hold them all. */
export function chartsOf({ plan, groups }: Tally, along: number, measure: Measure): Chart[] {
  const factor = plan.factors.at(along);
  const sizes = new Map(plan.combinations.map(({ values, size }) => [values[along], size]));
  const readings = factor && readingsOf(factor, sizes);
  const families = new Set(readings?.map(({ family }) => family));

  const byName = new Map<string, Point[]>();
  for (const group of groups) {
    const { values } = group.combination;
    const index = factor?.values.indexOf(values[along]) ?? 0;
    const others = plan.factors.flatMap((other, i) =>
      i === along || other.values.length === 1 ? [] : `${nameOf(other)}=${values[i]}`,
    );
    const name = [...(families.size > 1 ? [readings![index].family] : []), ...others].join(', ');
    if (!byName.has(name)) byName.set(name, []);
    byName.get(name)!.push({ x: readings?.[index].x ?? index, ...pointOf(group, measure) });
  }

  const series = [...byName].map(([name, points]) => ({ name, points }));
  const each = Math.ceil(series.length / Math.ceil(series.length / MAX_SERIES));
  const alone = factor && families.size === 1 && [...families][0];
  return Array.from({ length: Math.ceil(series.length / each) }, (_, i) => ({
    title: MEASURES[measure],
    xLabel: readings ? `${readings[0].axis}${alone ? ` (${alone})` : ''}` : factor ? nameOf(factor) : '',
    names: readings ? undefined : (factor?.values ?? ['all runs']),
    series: series.slice(i * each, (i + 1) * each),
    linear: measure === 'success',
  }));
}

/** Unfaithful runs are drawn only where there are no others. A share leaves out no run for not having settled. */
function pointOf({ faithful, unfaithful }: Group, measure: Measure): Omit<Point, 'x'> {
  const own = faithful.estimate(measure);
  const y = own ?? unfaithful.estimate(measure);
  const unsettled = measure === 'success' ? 0 : faithful.unsettled + unfaithful.unsettled;
  return { y, unsettled, unfaithful: unfaithful.count, starred: y !== own };
}

/** Undefined unless every value is a number on one axis, and some family has several to join up. */
function readingsOf(factor: Factor, sizes: Map<string, number>): Reading[] | undefined {
  const { values } = factor;
  const readings = values.flatMap((value) => readingOf(factor, value, sizes.get(value)!) ?? []);
  const distinct = (pick: (reading: Reading) => string): number => new Set(readings.map(pick)).size;
  const fits =
    distinct(({ family, x }) => `${family} ${x}`) === values.length &&
    distinct(({ family }) => family) < values.length &&
    distinct(({ axis }) => axis) === 1;
  return fits ? readings : undefined;
}

function readingOf(factor: Factor, value: string, size: number): Reading | null {
  const { key } = factor;
  // A root is a name even if it is written in digits, and an axis has no negative part.
  if (key === 'root' || Number(value) < 0) return null;
  if (key === 'shape') {
    const family = /^([a-z]+):[\dx]+$/i.exec(value)?.[1];
    return family === undefined ? null : { family, x: size, axis: 'particles' };
  }
  if (key === 'delay') {
    return { family: /^[a-z]+/i.exec(value)?.[0] ?? 'constant', x: parseDelay(value).meanMs, axis: 'mean delay in ms' };
  }
  if (['wait', 'timeout', 'retryAfter', 'restartAfter', 'vacateAfter'].includes(key)) {
    return /^[\d.]/.test(value) ? { family: '', x: parseDuration(value), axis: `${nameOf(factor)} in ms` } : null;
  }
  if (Number.isFinite(Number(value))) return { family: '', x: Number(value), axis: nameOf(factor) };
  const [, stem, count] = /^(.*(?:random|distributed):)(\d*\.?\d+)$/i.exec(value) ?? [];
  const letter = key === 'fault' ? 'K' : 'P';
  return stem === undefined ? null : { family: stem + letter, x: Number(count), axis: letter };
}
