import { resolve } from 'node:path';
import { InputError, within } from '../base/errors.js';
import { checkWritable } from '../base/output-file.js';
import { ALL_KEYS, dashed, type Entry, type Given } from '../scenario/options.js';

/** A command's scenario file, if it has one, overridden by its flags. */
export async function givenByUser(file: string | undefined, flags: Record<string, unknown>): Promise<Given> {
  const given = file === undefined ? {} : (await import('../scenario/scenario-file.js')).readScenario(file);
  for (const key of ALL_KEYS)
    if (flags[key] !== undefined) given[key] = { value: flags[key], place: `--${dashed(key)}` };
  return given;
}

/** Checks before the work that each output can be written, and would overwrite neither another nor an input. */
export function checkOutputs(outputs: (Entry | undefined)[], inputs: (string | undefined)[] = []): void {
  const taken = new Set(inputs.flatMap((path) => (path === undefined ? [] : [resolve(path)])));
  for (const output of outputs) {
    if (output?.value === undefined) continue;
    within(output.place, () => {
      const path = output.value;
      if (typeof path !== 'string') throw new InputError('give the name of a file');
      checkWritable(path);
      if (taken.has(resolve(path))) throw new InputError(`${path} is already used by this command`);
      taken.add(resolve(path));
    });
  }
}
