/** How the time and the memory of a run on a graph, and of its picture, grow when the graph is ten times as large. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatCount } from '../../src/base/quantities.js';
import { Random } from '../../src/base/random.js';
import { node } from './measure.js';
import { CHECKOUT, type Repeat } from './repeat.js';
import { TARGETS, type Line } from './table.js';

const SIZES = [20_000, 200_000];

/** A cycle with a random chord at every fourth node, and no places, so that no layout by structure fits it. */
function dotFile({ folder, seed }: Repeat, size: number): string {
  const random = new Random(seed, 'chords');
  const edges = Array.from({ length: size }, (_, i) => `n${i} -- n${(i + 1) % size};`);
  for (let i = 0; i < size; i += 4) edges.push(`n${i} -- n${(i + 2 + random.below(size - 3)) % size};`);
  const path = join(folder, `${size}.dot`);
  writeFileSync(path, `strict graph {\n${edges.join('\n')}\n}\n`);
  return path;
}

export async function graphs(repeat: Repeat): Promise<Line[]> {
  const kinds = [
    ['a cycle', 'colouring', SIZES.map((size) => `cycle:${size}`)],
    ['a tree', 'election', SIZES.map((size) => `tree:${size}`)],
    ['a disc', 'election', ['disc:14:4', 'disc:14:5']],
    ['a DOT file', 'colouring', SIZES.map((size) => dotFile(repeat, size))],
  ] as const;
  const [saved, picture] = ['json', 'svg'].map((extension) => join(repeat.folder, `graph.${extension}`));
  const lines: Line[] = [];
  for (const [kind, algorithm, shapes] of kinds) {
    const measured = [];
    for (const shape of shapes) {
      const run = await repeat.run(
        CHECKOUT,
        `--runtime atomic --algorithm ${algorithm} --shape ${shape} --save ${saved}`,
      );
      const draw = await node(CHECKOUT, 'draw', saved, '--out', picture);
      measured.push({ nodes: `${formatCount(JSON.parse(run.stdout).size)} nodes`, run, draw });
    }
    const [small, large] = measured;
    const target = TARGETS.atMost(10);
    for (const command of ['run', 'draw'] as const) {
      const work = `${algorithm} on ${kind} of ${large.nodes}, \`${command}\``;
      const [before, after] = [small[command], large[command]];
      lines.push(
        { work, unit: 's', value: repeat.seconds(after), against: [small.nodes, repeat.seconds(before)], target },
        { work: 'the same, memory', unit: 'MB', value: after.mb, against: [small.nodes, before.mb], target },
      );
    }
  }
  return lines;
}
