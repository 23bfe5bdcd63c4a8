import { existsSync } from 'node:fs';
import { sourceFiles } from '../program/program.js';
import { scriptPath } from '../scenario/daemon-option.js';
import type { Scenario } from '../scenario/scenario.js';

/** The shape, script and algorithm files that a run reads. No output may replace them, nor the scenario file. */
export function inputFiles({ options, program }: Pick<Scenario, 'options' | 'program'>): string[] {
  // An option is read without the spaces around it.
  const [shape, daemon] = [options.shape, options.daemon].map((value) =>
    typeof value === 'string' ? value.trim() : '',
  );
  return [...[shape, scriptPath(daemon) ?? ''].filter(existsSync), ...sourceFiles(program)];
}
