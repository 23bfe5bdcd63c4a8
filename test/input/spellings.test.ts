import { expect, it } from 'vitest';
import { loadScenario } from '../../src/formats/load.js';
import { parseScenario } from '../../src/formats/scenario-file.js';
import { parseConfiguration } from '../../src/formats/shape-file.js';
import { toConfigurationFile } from '../../src/graph/configuration.js';
import { fileWith } from '../algorithms/support.js';
import { gouda } from '../support/gouda.js';

const scenario = (text) => loadScenario(parseScenario(text, 'case.yaml'));
const particles = (value) => toConfigurationFile(parseConfiguration(JSON.stringify(value), 'a.json')).particles;

it.each(['max-moves', 'seed', 'hosts'])('%s: 2.000 is refused as ambiguous', (key) => {
  expect(() => scenario(`${key}: 2.000`)).toThrow(`case.yaml:1: ${key}: "2.000" may be a decimal or thousands`);
});

it('three decimals are a fraction where one is allowed', () => {
  expect(scenario('dilate: 1.500\nloss: 0.125\nmax-moves: 10.0')).toMatchObject({
    ...{ dilate: 1.5, maxMoves: 10 },
    network: { loss: 0.125 },
  });
});

it.each(['\u00b5s', ' \u03bcs'])('5%s is 5us', (unit) => {
  expect(scenario(`delay: exp:5${unit}\nwait: 5${unit}`)).toMatchObject({
    wait: 0.005,
    network: { delay: { meanMs: 0.005 } },
  });
});

it('whole numbers in JSON may stand in quotes', () => {
  expect(particles([{ q: '0', r: '-1' }, ['1', '-1', '0']])).toEqual([{ at: [0, -1] }, { at: [1, -1] }]);
  expect(particles({ format: '1', particles: [{ at: ['2', 0], out: ['1'], rotation: '3' }] })).toEqual([
    { at: [2, 0], out: [1], rotation: 3 },
  ]);
  expect(() => particles([{ q: 0, r: '1.000' }])).toThrow(
    '"r" must be a whole number, as in {"q": 0, "r": 0}, not "1.000"',
  );
});

it('a value in a file that is not UTF-8 is refused for that', async () => {
  const text = JSON.stringify({ algorithm: 'erosion', particles: [{ at: [0, 0], variables: { state: 'érodé' } }] });
  expect(await gouda(['check', fileWith(Buffer.from(text, 'latin1'), 'a.json')])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('save the file as UTF-8'),
  });
});
