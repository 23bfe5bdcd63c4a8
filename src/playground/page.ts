import { basename, dirname, relative } from 'node:path';
import type { Program, Source } from '../program/program.js';
import { asset, standalonePage } from '../dashboard/page.js';
import { isSpec } from '../formats/load.js';
import type { Scenario } from '../scenario/scenario.js';
import { addressOf } from './address.js';
import type { Offer } from './case.js';
import { readyCases } from './ready-cases.js';
import { algorithmNames, caseOf, resolveCase } from './resolve.js';

/** A page is passed around, so it names an algorithm's files from their own folder. */
function portable({ entry, fingerprint, modules }: Source): Source {
  const home = modules[entry].meta!.dirname;
  const nameOf = (name: string): string =>
    name === entry ? basename(entry) : relative(home, modules[name].meta!.filename);
  const renamed = Object.entries(modules).map(([old, module]) => {
    const name = nameOf(old);
    const imports = Object.entries(module.imports).map(([written, other]) => [written, nameOf(other)] as const);
    const meta = { filename: name, dirname: dirname(name), url: encodeURI(name) };
    return [name, { ...module, meta, imports: Object.fromEntries(imports), packages: {} }] as const;
  });
  return { entry: basename(entry), fingerprint, modules: Object.fromEntries(renamed) };
}

function optionsTakenBy({ layout, silent }: Program): Offer['takes'] {
  const names = Object.keys(layout.setting.parameters ?? {});
  return {
    ...(names.length > 0 && { param: names.map((name) => `${name}=…`).join(' ') }),
    ...(layout.root && { root: 'by the seed' }),
    ...(!silent && { observe: 'default' }),
  };
}

/** The playground that opens on this scenario. What the page would refuse is refused here. */
export function playgroundPage(scenario: Scenario): string {
  const source = scenario.program.source && portable(scenario.program.source);
  const opening = { ...caseOf(scenario, isSpec), ...(source && { algorithm: source.entry }) };
  resolveCase(opening, source);
  addressOf(opening);
  const offer: Offer = {
    opening,
    ready: readyCases(),
    algorithms: algorithmNames(source),
    source,
    takes: optionsTakenBy(scenario.program),
    worker: asset('worker.js'),
  };
  return standalonePage('playground', offer, {
    markup: asset('case.html'),
    style: asset('case.css'),
    worker: true,
    // A user's algorithm is built from its text.
    evaluates: source !== null,
  });
}
