import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { SILENT } from '../../src/base/log.js';
import { loadScenario } from '../../src/formats/load.js';
import { readScenario } from '../../src/formats/scenario-file.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { configurationFromObject } from '../../src/formats/shapes/json.js';
import { loadAlgorithm } from '../../src/program/loading/load.js';
import { initialSwarm } from '../../src/swarm/start.js';
import { hasDraws } from '../../src/verify/witness.js';
import { Run } from '../../src/runtime/run.js';
import { writeWitness } from '../../src/verify/witness-file.js';
import * as stdout from '../../src/cli/output.js';
import { bundle } from '../paper/bundle.js';
import { scratch } from '../support/gouda.js';

/** The explorer, bundled for speed, and working on this thread. An algorithm is the election unless one is given. */
export async function explorer(mutant = undefined) {
  const code = await bundle('test/verify/entry.ts', mutant);
  const programOf = (algorithm = 'election') =>
    typeof algorithm === 'string' ? code.builtIn(algorithm) : code.compile(() => ({ algorithm }), null);
  const shapeOf = (shape) => (typeof shape === 'string' ? generateGrid(shape, 1) : shape);
  return {
    ...code,
    /** `what` is a size to go up to, a spec, a shape or a configuration. */
    verify(what, { algorithm, ...options } = {}) {
      const program = programOf(algorithm);
      const request = { program, starts: 'all', daemon: 'central', fairness: 'gouda', exact: false, ...options };
      const plan =
        typeof what === 'number'
          ? code.planUpTo(request, what)
          : code.planShapes(request, [what.shape ? what : { shape: shapeOf(what) }].flat());
      return code.verify(plan, code.alone(request.program, code.checkShape));
    },
    search(shape, budget, { algorithm, ...options } = {}) {
      const program = programOf(algorithm);
      const outline = code.outlineOf({ shape: shapeOf(shape) });
      const query = { outline, goal: 'cycle', fairness: 'none', starts: 'all', shrink: false, seed: 1, ...options };
      return code.search(program, query, budget, code.alone(program, code.attempt));
    },
  };
}

export function fileOf(name, content) {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

/** Runs a scenario file as `gouda run` does, in this process. */
export async function runFile(path, options = {}) {
  const given = readScenario(path);
  for (const [key, value] of Object.entries({ runtime: 'atomic', seed: 1, ...options })) {
    if (value !== undefined) given[key] = { value, place: key };
  }
  return (await Run.open(loadScenario(given), { log: SILENT })).finish();
}

/** Writes a witness, and expects it to end as it says, with and without messages. Gives the last result. */
export async function replayed(witness, algorithm = undefined) {
  const path = join(scratch(), 'witness.yaml');
  writeWitness(path, witness, { source: null, silent: algorithm?.silent ?? true }, []);
  let result;
  for (const runtime of ['virtual', 'atomic']) {
    result = await runFile(path, { runtime, algorithm });
    expect(result.outcome).toBe(witness.outcome);
    if (witness.cycleFrom === null && !hasDraws(witness.steps))
      expect(witness.observation ? result.stableMoves : result.moves).toBe(witness.steps.flat().length);
  }
  return result;
}

/** Before each step of a witness, the names of the activable particles. */
export function activableAlong({ start, steps }, algorithm) {
  const swarm = initialSwarm(loadAlgorithm(algorithm), configurationFromObject(start), 'given');
  return steps.map((step) => {
    const activable = swarm.slots().filter((slot) => swarm.isActivable(slot));
    const writes = step.map(({ at, draw = 0 }) => swarm.outcomesOf(swarm.slotAt(at))[draw].slice());
    step.forEach(({ at }, i) => swarm.store(swarm.slotAt(at), writes[i]));
    return activable.map((slot) => String(swarm.name(slot)));
  });
}

/** Calls a command's function, and gives its exit code and what it printed. */
export async function captured(command, flags) {
  const output = { stdout: '', stderr: '' };
  const keep = (name) => (text) => Boolean((output[name] += text));
  const spies = [
    vi.spyOn(stdout, 'print').mockImplementation(keep('stdout')),
    vi.spyOn(process.stderr, 'write').mockImplementation(keep('stderr')),
  ];
  try {
    return { code: await command(flags), ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
