/** The algorithms that the editor opens, each as one file in the public interface. */
import { readFileSync } from 'node:fs';
import { packagePath } from '../base/assets.js';
import type { Starter } from './case.js';

const RING = { shape: 'cycle:5' };

const EXAMPLES: Omit<Starter, 'text'>[] = [
  { file: 'election.ts', builtIn: 'election', options: {}, verify: { upTo: '4' } },
  {
    file: 'coin-election.ts',
    options: { daemon: 'synchronous' },
    verify: { upTo: '3', daemon: 'synchronous' },
  },
  { file: 'erosion.ts', builtIn: 'erosion', options: { daemon: 'central' }, verify: { upTo: '4' } },
  {
    file: 'colouring.ts',
    builtIn: 'colouring',
    options: { init: 'blank' },
    verify: { shape: 'cycle:4', fairness: 'none' },
  },
  {
    file: 'random-colouring.ts',
    options: { init: 'blank', daemon: 'synchronous' },
    verify: { ...RING, daemon: 'distributed', fairness: 'none' },
  },
  { file: 'dijkstra.ts', options: RING, verify: { ...RING, fairness: 'none' } },
  {
    file: 'herman.ts',
    options: { shape: 'cycle:7', daemon: 'synchronous' },
    verify: { shape: 'cycle:7', daemon: 'synchronous' },
  },
  { file: 'unison.ts', options: { daemon: 'synchronous' }, verify: { shape: 'path:4', daemon: 'synchronous' } },
  { file: 'bfs-tree.ts', options: { shape: 'mesh:5x4' }, verify: { shape: 'path:4', fairness: 'none' } },
  { file: 'id-election.ts', options: { shape: 'mesh:4x3' }, verify: { shape: 'path:3', fairness: 'none' } },
];

/** The build copies the files here. One that imports the election gets its text in place of the import. */
function textOf(file: string): string {
  const election = (): string =>
    textOf('election.ts')
      .replace(/^[^]*?(?=^import)/m, '')
      .replace('export default', 'const election =');
  return readFileSync(packagePath('dist', 'cases', file), 'utf8')
    .replace("'../particle/algorithm.js'", "'gouda-swarm'")
    .replace(/^import type .*\nimport election .*\n/m, election);
}

/** The name of an example in a page. The user's own file keeps its name, so an example that has the same gives way. */
export function exampleName(file: string, own: string | undefined): string {
  return file === own ? `example-${file}` : file;
}

export function starters(own?: Starter): Starter[] {
  const examples = EXAMPLES.map((one) => ({ ...one, file: exampleName(one.file, own?.file), text: textOf(one.file) }));
  return own ? [...examples, own] : examples;
}
