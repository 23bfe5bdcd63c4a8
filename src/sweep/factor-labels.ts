import type { Plan } from './plan.js';
import { cellOf, columnOf, type Row } from './row.js';
import { looseValue } from './spreadsheet.js';

/** Tells which run a stored row is, from its varied values and its seed. */
export class FactorLabels {
  /** For each factor, the place of each value among its others. */
  private readonly factors: { column: string; count: number; places: Map<string, number> }[];

  constructor(private readonly plan: Plan) {
    this.factors = plan.factors.map((factor) => {
      const { values } = factor;
      const exact = values.map((value, place) => [cellOf(factor, value), place] as const);
      const loose = exact.map(([cell, place]) => [looseValue(cell), place] as const);
      return { column: columnOf(factor), count: values.length, places: new Map([...loose, ...exact]) };
    });
  }

  /** The number of the run, or else a column whose value no run has. */
  find(row: Row): number | string {
    const { firstSeed, seeds } = this.plan;
    let combination = 0;
    for (const { column, count, places } of this.factors) {
      const place = places.get(row[column]) ?? places.get(looseValue(row[column]));
      if (place === undefined) return column;
      combination = combination * count + place;
    }
    const nth = /^\d+$/.test(row.seed) ? Number(row.seed) - firstSeed : -1;
    return nth >= 0 && nth < seeds ? combination * seeds + nth : 'seed';
  }
}
