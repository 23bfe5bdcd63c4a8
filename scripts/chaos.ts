/** `npm run chaos -- SEEDS [FIRST]`: the chaos test over more seeds than `npm test` has time for. */
import { chaos } from '../test/support/chaos.js';

const [seeds = 10_000, first = 1] = process.argv.slice(2).map(Number);
const met: Record<string, number> = {};
let failed = 0;
for (let seed = first; seed < first + seeds; seed++) {
  try {
    for (const [name, occurred] of Object.entries(await chaos(seed))) met[name] = (met[name] ?? 0) + Number(occurred);
  } catch (error) {
    failed++;
    console.error((error as Error).message);
  }
}
console.log(`${seeds - failed} of ${seeds} seeds elected a leader. Runs that met each hard case:`, met);
process.exitCode = failed > 0 ? 1 : 0;
