import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { parseScenario } from '../../src/formats/scenario-file.js';
import { makePlan, scenarioOf } from '../../src/sweep/plan.js';
import { parseFactors } from '../../src/sweep/vary.js';
import { scratch } from '../support/gouda.js';
import { planOf } from './support.js';

describe('--vary', () => {
  test.each([
    ['loss=0, 0.1,0.2', ['0', '0.1', '0.2']],
    ['shape=a\\,b.json,line:3', ['a,b.json', 'line:3']],
    ['fault=stable: kill 0,0', ['stable: kill 0,0']],
    [
      'fault=stable: kill 0,0,250ms: kill 1,-1,0: kill -1, 0',
      ['stable: kill 0,0', '250ms: kill 1,-1', '0: kill -1, 0'],
    ],
    ['fault=none,stable: cut 0,0 1,0;+1s: heal', ['none', 'stable: cut 0,0 1,0; +1s: heal']],
    ['fault=0: kill 0,0; +1s: restart down,none', ['0: kill 0,0; +1s: restart down', 'none']],
    ['fault=0: delay exp:5ms 0,0 1,0,0: corrupt random:2', ['0: delay exp:5ms 0,0 1,0', '0: corrupt random:2']],
  ])('splits %s into its values', (text, values) => {
    expect(parseFactors([text])[0].values).toEqual(values);
  });

  test('crosses its options, the last changing fastest', () => {
    const { combinations, runs } = planOf({}, ['shape=line:2,line:3', 'init=links,blank'], 5);
    expect(combinations.map(({ values }) => values.join(' '))).toEqual([
      'line:2 links',
      'line:2 blank',
      'line:3 links',
      'line:3 blank',
    ]);
    expect(runs).toBe(20);
  });

  test('overrides a scenario file, and puts its faults after those of --fault', () => {
    const faults = (plan) => plan.combinations.map(({ given }) => scenarioOf(given, 1).options.fault);
    const vary = ['fault=none,stable: corrupt 1,0; stable: corrupt all'];
    const varied = ['stable: corrupt 1,0', 'stable: corrupt all'];
    const file = parseScenario('fault: ["0: corrupt 0,0"]', 's.yaml');
    expect(faults(makePlan(file, parseFactors(vary), 1))).toEqual([[], varied]);
    expect(faults(planOf({ fault: ['0: corrupt 0,0'] }, vary))).toEqual([
      ['0: corrupt 0,0'],
      ['0: corrupt 0,0', ...varied],
    ]);
  });
});

describe('a plan', () => {
  const hundred = Array.from({ length: 101 }, (_, i) => i + 1).join();

  test.each([
    [{}, ['shape'], 1, /OPTION=A,B,C/],
    [{}, ['shap=line:2'], 1, /did you mean "shape"/],
    [{}, ['seed=1,2'], 1, /--seeds/],
    [{}, ['trace=a,b'], 1, /cannot be varied/],
    [{}, ['K=5,6'], 1, /unknown option "K".*write param.NAME=A,B,C/],
    [{}, ['param=K=5,K=6'], 1, /write param.NAME=A,B,C/],
    [{}, ['param.K=5', 'param.K=6'], 1, /param.K is varied twice/],
    [{}, ['param.K=5'], 1, /with param.K="5": --vary param.K: unknown parameter "K"/],
    [{}, ['root=1,0'], 1, /--vary root: "1" is not a cell.*needs a backslash/],
    [{}, ['loss=0,,1'], 1, /empty/],
    [{}, ['loss=0,0'], 1, /listed twice/],
    [{}, ['loss=0', 'loss=1'], 1, /varied twice/],
    [{ loss: 0.1 }, ['loss=0,0.2'], 1, /both fixed and varied/],
    [{}, ['fault=stable: corrupt random:1,2'], 1, /"1,2" is not a whole number/],
    [{ delay: '1ms' }, ['runtime=virtual,atomic'], 1, /with runtime="atomic".*no messages/],
    [{}, ['shape=hexagon:2,line:2', 'fault=stable: kill 0,1'], 1, /with shape="line:2".*0,1 is not in the swarm/],
    [{ shape: 'random:12', fault: ['0: corrupt -1,0'] }, [], 9, /seed 4.*-1,0 is not in the swarm/],
    [{}, ['loss=0,0.1'], 500_001, /1,000,002 runs; the limit for one sweep is 1,000,000/],
    [{}, [`max-moves=${hundred}`, `hosts=${hundred}`], 1, /10,201 combinations/],
    [{ seed: Number.MAX_SAFE_INTEGER }, [], 2, /seed/],
  ])('refuses bad request %#, naming the cause', (options, vary, seeds, complaint) => {
    expect(() => planOf(options, vary, seeds)).toThrow(complaint);
    expect(() => planOf(options, vary, seeds)).toThrow(InputError);
  });

  test('refuses a value that no gouda run command could repeat', () => {
    const file = parseScenario('daemon: {script: ["0,0"]}\nblind: true', 's.yaml');
    expect(() => makePlan(file, parseFactors(['blind=true,false']), 1)).toThrow(/s.yaml:2.*take it out/);
  });

  test('knows the files of an algorithm, and has an id that changes with them', () => {
    const folder = scratch();
    const [algorithm, part] = ['a.js', 'b.js'].map((name) => join(folder, name));
    writeFileSync(algorithm, "import step from './b.js'; export default { name: 'a', step, check() {} };");
    const [before, after] = ['', ' // changed'].map((more) => {
      writeFileSync(part, `export default () => {};${more}`);
      return planOf({}, [`algorithm=erosion,${algorithm}`]);
    });
    expect(before.inputs.toSorted()).toEqual([algorithm, part]);
    expect(after.id).not.toBe(before.id);
  });

  test('has an id that changes with any option, the seeds, or the contents of a shape file', () => {
    const shape = join(scratch(), 'shape.txt');
    writeFileSync(shape, '0,0\n1,0\n');
    const { id } = planOf({ shape }, ['loss=0,0.1']);
    expect(planOf({ shape, seed: 1 }, ['loss=0,0.1']).id).toBe(id);
    const others = [
      planOf({ shape }, ['loss=0.1,0']),
      planOf({ shape }, ['loss=0,0.1'], 3),
      planOf({ shape, seed: 2 }, ['loss=0,0.1']),
      planOf({ shape, fifo: true }, ['loss=0,0.1']),
    ];
    writeFileSync(shape, '0,0\n0,1\n');
    others.push(planOf({ shape }, ['loss=0,0.1']));
    expect(new Set([id, ...others.map((plan) => plan.id)]).size).toBe(6);
  });
});
