import { existsSync } from 'node:fs';
import { InputError, within } from '../base/errors.js';
import { checkWritable, identityOf } from '../base/output-file.js';
import { joinParameters } from '../scenario/algorithm-options.js';
import { ALL_KEYS, dashed, type Entry, type Given } from '../scenario/options.js';
import { isSpec } from '../formats/load.js';

export const GIVEN_START =
  'The variables at the start are those of the configuration; --init random would scramble them.';

/** A command's scenario file, if it has one, overridden by its flags. */
export async function givenByUser(file: string | undefined, flags: Record<string, unknown>): Promise<Given> {
  if (file !== undefined) requireScenarioName(file);
  const given = file === undefined ? {} : (await import('../formats/scenario-file.js')).readScenario(file);
  for (const key of ALL_KEYS) {
    if (flags[key] === undefined) continue;
    const entry = { value: flags[key], place: `--${dashed(key)}` };
    given[key] = key === 'param' ? joinParameters(given.param, entry) : entry;
  }
  return given;
}

/** Any word that follows no option is taken for the scenario, which is often not what was meant. */
function requireScenarioName(file: string): void {
  if (isSpec(file) || /\.(csv|tsv|xml|aminit|amalgo|dot|gv|edges|edgelist|g6)$/i.test(file)) {
    throw new InputError(`${file} is a shape and not a scenario; pass it to --shape`);
  }
  if (!existsSync(file)) {
    throw new InputError(
      `${file}: there is no such scenario file. If it belongs to the option before it, leave out the space or add quotes`,
    );
  }
}

/** Checks before the work that each output can be written, and would overwrite neither another nor an input. */
export function checkOutputs(outputs: (Entry | undefined)[], inputs: (string | undefined)[] = []): void {
  const taken = new Set(inputs.flatMap((path) => (path === undefined ? [] : [identityOf(path)])));
  for (const output of outputs) {
    if (output?.value === undefined) continue;
    within(output.place, () => {
      const path = output.value;
      if (typeof path !== 'string' || path.startsWith('--')) throw new InputError('give the name of a file');
      checkWritable(path);
      if (taken.has(identityOf(path))) throw new InputError(`${path} is already used by this command`);
      taken.add(identityOf(path));
    });
  }
}
