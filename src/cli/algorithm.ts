import type { Program } from '../program/program.js';
import { loadAlgorithm } from '../program/loading/load.js';
import { watchForEndlessSteps } from '../program/mistakes/watchdog.js';
import { within } from '../base/errors.js';

export interface AlgorithmFlag {
  algorithm?: string;
}

/** The algorithm that `--algorithm` names, if it is given. */
export function namedAlgorithm({ algorithm }: AlgorithmFlag): Program | undefined {
  if (algorithm === undefined) return undefined;
  const program = within('--algorithm', () => loadAlgorithm(algorithm));
  watchForEndlessSteps(program);
  return program;
}
