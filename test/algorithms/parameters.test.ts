import { describe, expect, it } from 'vitest';
import { givenByUser } from '../../src/cli/given.js';
import { loadScenario, loadShape } from '../../src/formats/load.js';
import { factsOf } from '../../src/graph/facts.js';
import { Grid } from '../../src/graph/grid/grid.js';
import { compile } from '../../src/program/compile.js';
import { commandLine } from '../../src/scenario/command-line.js';
import { programOn } from '../../src/swarm/start.js';
import { range, simulate } from '../support/simulate.js';
import { example, fileWith, mis } from './support.js';

const RING = { algorithm: example('dijkstra'), shape: 'cycle:5', runtime: 'virtual' };
const plain = { name: 'plain', variables: { x: [0] }, step() {}, check() {} };

function valuesOn(spec, parameters, given = undefined, algorithm = () => plain) {
  const program = compile(() => ({ algorithm, parameters }), null);
  return programOn(program, { ...loadShape(spec, 1), parameters: given }).layout.setting.parameters;
}

describe('a parameter', () => {
  it('has a default that may depend on the shape', () => {
    const parameters = { n: ({ size }) => size, D: ({ diameter }) => diameter, d: ({ degree }) => degree, mode: 'min' };
    expect(valuesOn('hexagon:3', parameters)).toEqual({ n: 37, D: 6, d: 6, mode: 'min' });
    expect(valuesOn('cycle:9', parameters, { n: 2 })).toEqual({ n: 2, D: 4, d: 2, mode: 'min' });
  });

  it('is read as the type of its default', () => {
    const given = { n: '-1.5e1', on: 'TRUE', word: '7', any: '7' };
    expect(valuesOn('line:1', { n: 0, on: false, word: '', any: null }, given)).toEqual({
      n: -15,
      on: true,
      word: '7',
      any: 7,
    });
  });

  it('reaches the hosts, the result and the configuration, from which it opens again', async () => {
    const { result, configuration, of } = await simulate({ ...RING, param: ['K=7'] });
    expect([result.parameters, configuration.parameters]).toEqual([{ K: 7 }, { K: 7 }]);
    expect(
      new Set(
        of('activation')
          .map(({ at, wrote }) => at === result.root && wrote)
          .filter(Boolean),
      ).size,
    ).toBeGreaterThan(3);
    expect((await simulate({ ...RING, shape: configuration })).result.parameters).toEqual({ K: 7 });
    expect((await simulate({ ...RING, shape: configuration, param: { K: 9 } })).result.parameters).toEqual({ K: 9 });
  });

  it("from a flag overrides only its own in a scenario file, and shows in the run's command", async () => {
    const algorithm = fileWith(
      `export const parameters = { a: 1, b: 1 }; export default () => ({ name: 'p', step() {}, check() {} });`,
    );
    const file = fileWith('parameters: { a: 2, b: 3 }\nseed: 1', 'run.yaml');
    const scenario = loadScenario(await givenByUser(file, { algorithm, param: ['b=4'] }));
    expect(scenario.program.layout.setting.parameters).toEqual({ a: 2, b: 4 });
    expect(commandLine(scenario)).toContain('--param a=2 --param b=4');
  });

  it('is not what a plain algorithm exports under that name', async () => {
    const { result } = await simulate({ algorithm: fileWith(`export const parameters = [1];${mis()}`) });
    expect(result).not.toHaveProperty('parameters');
  });

  it.each([
    [{ param: ['k=3'] }, /^param: unknown parameter "k"; did you mean "K"/],
    [{ param: ['K'] }, /should have the form NAME=VALUE/],
    [{ param: ['K=3', 'K=4'] }, /"K" is given twice/],
    [{ param: ['K=many'] }, /K takes a number, not "many"/],
    [{ param: ['K=0'] }, /dijkstra\.ts: with K=0, not a valid algorithm: x needs a list/],
    [{ algorithm: 'colouring', param: ['K=3'] }, /unknown parameter "K": the algorithm has none/],
    [{ algorithm: { ...plain, parameters: { K: 1 } } }, /parameters are an export of their own/],
    [{ algorithm: () => plain }, /pass its path/],
  ])('is refused when it is given wrongly: %#', async (options, complaint) => {
    await expect(simulate({ ...RING, ...options })).rejects.toThrow(complaint);
  });

  it.each([
    [{ K: ({ n }) => n }, () => plain, /unknown fact of a shape "n"/],
    [{ K: [1] }, () => plain, /K must be text, a finite number/],
    [{ K: () => Math.random() }, () => plain, /not pure/],
    [{ K: 1 }, ({ k }) => k, /unknown parameter "k"/],
    [{ K: 1 }, () => {}, /its function returns nothing/],
    [{ K: ({ size }) => size }, ({ K }) => ({ ...plain, name: `p${K}` }), /name may not depend on a parameter/],
  ])('is refused when it is declared wrongly: %#', (parameters, algorithm, complaint) => {
    expect(() => valuesOn('line:2', parameters, undefined, algorithm)).toThrow(complaint);
  });
});

it('the diameter is the longest of the shortest paths', () => {
  const specs = ['tree:30', 'gnp:25:0.1', 'random:30', 'ring:3', 'cycle:7', 'mesh:5x3', 'disc:7:2', 'line:1'];
  const split = Grid.of([
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
    [5, 5],
    [6, 5],
    [7, 5],
    [8, 5],
  ]);
  for (const shape of [split, ...specs.flatMap((spec) => range(5).map((seed) => loadShape(spec, seed).shape))]) {
    const nodes = [...shape.names().keys()];
    const distances = nodes.map((a) => nodes.map((b) => (a === b ? 0 : shape.sideTo(a, b) >= 0 ? 1 : Infinity)));
    for (const via of nodes)
      for (const row of distances) for (const b of nodes) row[b] = Math.min(row[b], row[via] + distances[via][b]);
    expect(factsOf(shape).diameter).toBe(Math.max(...distances.flat().filter(Number.isFinite)));
  }
});

it('says so when it is the diameter, and not the file, that runs out of time', () => {
  const timeOut = () => {
    throw Object.assign(new Error(), { code: 'ERR_SCRIPT_EXECUTION_TIMEOUT' });
  };
  const parameters = { D: ({ size, diameter }) => (size === 5 ? timeOut() : diameter) };
  const { parametersFor } = compile(() => ({ algorithm: () => plain, parameters }), null);
  const slow = Object.defineProperty({ size: 4, degree: 2 }, 'diameter', { get: timeOut });
  expect(() => parametersFor(slow)).toThrow("the shape's diameter takes long to find; give the value with --param");
  expect(parametersFor(slow, { D: 3 })).toEqual({ D: 3 });
  expect(() => parametersFor({ size: 5, degree: 2, diameter: 2 })).toThrow(/has not returned after 10 s$/);
});
