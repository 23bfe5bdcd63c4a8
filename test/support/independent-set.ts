import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

/** A maximal independent set, as a user would write it: in TypeScript, with no import. */
export const INDEPENDENT_SET = `{
  name: 'independent-set',
  variables: { member: [false, true] },
  step: (_me, neighbours) => ({ member: !neighbours.some((other) => other?.register.member) }),
  check(particles) {
    const wrong = particles.find(({ register, neighbours }) => register.member === neighbours.some((other) => other?.register.member));
    return wrong && \`the set is wrong at \${wrong.at}\`;
  },
}`;

/** Writes it as `set.ts`, which imports its name from another file, in a folder that every user can then read. */
export function writeIndependentSet(folder, name = 'independent-set') {
  const [path, other] = ['set.ts', 'name.ts'].map((file) => join(folder, file));
  writeFileSync(other, `export const NAME: string = '${name}';\n`);
  writeFileSync(
    path,
    `import { NAME } from './name.js';\nconst algorithm: object = ${INDEPENDENT_SET.replace("'independent-set'", 'NAME')};\nexport default algorithm;\n`,
  );
  for (const each of [folder, path, other]) chmodSync(each, 0o755);
  return path;
}

/** Checks the particles of a state or a configuration by their cells or neighbours, and not through the algorithm's own `check`. */
export function expectIndependentSet({ particles }, size) {
  const areBeside = ([q, r], [s, t]) => Math.abs(q - s) + Math.abs(r - t) + Math.abs(q + r - s - t) === 2;
  const touch = ({ at, neighbours }, other) => neighbours?.includes(other) ?? areBeside(at, other);
  const members = particles.filter(({ variables }) => variables.member);
  expect(particles).toHaveLength(size);
  expect(particles.filter(({ at }) => !members.some((member) => touch(member, at)))).toEqual(members);
}
