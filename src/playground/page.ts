import { basename, dirname, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readText } from '../base/text-file.js';
import { Grid } from '../graph/grid/grid.js';
import { MAX_FILE_BYTES, type Source } from '../program/program.js';
import { asset, standalonePage } from '../dashboard/page.js';
import { isSpec } from '../formats/load.js';
import type { Scenario } from '../scenario/scenario.js';
import { addressOf } from './address.js';
import type { Case, Offer, Starter } from './case.js';
import { readyCases } from './ready-cases.js';
import { caseOf, resolveCase } from './resolve.js';
import { starters } from './starters.js';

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

/** The user's own file, for the editor. Its first check is on the opening shape, if a flag can name that. */
function starterOf({ program: { source }, configuration: { shape } }: Scenario, options: Case): Starter | undefined {
  if (!source) return undefined;
  const text = readText(source.entry, MAX_FILE_BYTES);
  const named = !(shape instanceof Grid) && typeof options.shape === 'string' && options.shape;
  return {
    file: basename(source.entry),
    text,
    verify: { ...(named ? { shape: named } : { upTo: '3' }), param: options.param as string[] | undefined },
  };
}

/** Packing it keeps the page under 1.5 MB. The licences in its first comment stay readable. */
function packedWorker(): Offer['worker'] {
  const [licences, code] = asset('worker.js').split(/(?<=\*\/)\n(.*)/s);
  return { licences, gzipped: gzipSync(code).toString('base64') };
}

/** The playground that opens on this scenario. What the page would refuse is refused here. */
export function playgroundPage(scenario: Scenario): string {
  const source = scenario.program.source && portable(scenario.program.source);
  const opening = { ...caseOf(scenario, isSpec), ...(source && { algorithm: source.entry }) };
  resolveCase(opening, source);
  addressOf(opening);
  const offer: Offer = {
    opening,
    ready: readyCases(source?.entry),
    starters: starters(starterOf(scenario, opening)),
    source,
    worker: packedWorker(),
  };
  return standalonePage('playground', offer, {
    markup: asset('case.html') + asset('editor.html'),
    style: asset('playground.css'),
    edits: true,
  });
}
