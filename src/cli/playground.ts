import { watchForEndlessSteps } from '../program/mistakes/watchdog.js';
import { InputError } from '../base/errors.js';
import { writeWhole } from '../base/output-file.js';
import { plural } from '../base/quantities.js';
import { inputFiles } from '../formats/input-files.js';
import { loadScenario } from '../formats/load.js';
import { playgroundPage } from '../playground/page.js';
import { requireSmall } from '../playground/resolve.js';
import { read, type Given } from '../scenario/options.js';
import { checkOutputs, givenByUser } from './given.js';
import { print } from './output.js';

export type PlaygroundFlags = { out: string } & Record<string, unknown>;

/** `gouda playground`. */
export async function playground(file: string | undefined, flags: PlaygroundFlags): Promise<void> {
  const given = await givenByUser(file, flags);
  refuseOthers(given);
  if (!/\.html?$/i.test(flags.out)) throw new InputError('--out: give a name that ends in .html');
  const scenario = loadScenario({ ...given, runtime: { value: 'virtual', place: 'runtime' } }, requireSmall);
  const { program, configuration, seed } = scenario;
  watchForEndlessSteps(program);
  checkOutputs([{ value: flags.out, place: '--out' }], [file, ...inputFiles(scenario)]);
  writeWhole(flags.out, playgroundPage(scenario));
  const opening = `${program.name} on ${plural(configuration.shape.size, 'particle')}, seed ${seed}`;
  print(`Wrote ${flags.out}. Open it in a browser: it starts with ${opening}.\n`);
}

function refuseOthers(given: Given): void {
  read(given.runtime, (name) => {
    if (name.toLowerCase() === 'virtual') return;
    throw new InputError('a playground has only the virtual runtime; pass --runtime virtual');
  });
  if (given.dilate)
    throw new InputError(`${given.dilate.place}: a playground has no real clock; choose its speed in the page`);
  const output = given.json ?? given.save ?? given.trace ?? given.report ?? given.serve;
  if (output) throw new InputError(`${output.place}: gouda playground only writes the page; use gouda run`);
}
