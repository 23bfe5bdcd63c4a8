import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { parseCommand } from '../../src/coordinator/commands/commands.js';
import { loadScenario } from '../../src/formats/load.js';
import { parseScenario, readScenario } from '../../src/formats/scenario-file.js';
import { CELLS } from '../../src/graph/grid/naming.js';
import { commandLine } from '../../src/scenario/command-line.js';
import { parseFault } from '../../src/scenario/faults.js';
import { givenByObject, SCENARIO_KEYS } from '../../src/scenario/options.js';
import { scratch } from '../support/gouda.js';

const CLEAN =
  "format: 1\nshape: line:4\nseed: 7\nmax-moves: 500\nfault:\n  - 'move 2: kill 1,0'\n  - '+5ms: restart down'\n";
const COMMAND =
  "gouda run --shape line:4 --seed 7 --max-moves 500 --fault 'move 2: kill 1,0' --fault '+5ms: restart down'";

const fromText = (text) => loadScenario(parseScenario(text, 's.yaml'));

describe('a scenario file', () => {
  it.each([
    ['clean', CLEAN],
    ['with a byte-order mark', `\uFEFF${CLEAN}`],
    ['in UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
    ['with CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['with blank rows, a comment and a document mark', `# Title\n---\n\n${CLEAN.replaceAll('\n', '  \n\n')}`],
    [
      'with keys in another case',
      CLEAN.replace('shape', 'Shape').replace('max-moves', 'maxMoves').replace('fault', 'FAULTS'),
    ],
    ['with faults unquoted', CLEAN.replaceAll("'", '')],
    ['pasted with curly quotes and no-break spaces', CLEAN.replace(/'(.*)'/g, '‘$1’').replace('seed: ', 'seed:\u00a0')],
    ['with no format', CLEAN.replace('format: 1\n', '')],
  ])('%s gives the same run', (_, content) => {
    const path = join(scratch(), 's.yaml');
    writeFileSync(path, content);
    expect(commandLine(loadScenario(readScenario(path)))).toBe(COMMAND);
  });

  it('names shapes and scripts from its own folder', () => {
    const folder = join(scratch(), 'deep');
    mkdirSync(folder);
    writeFileSync(join(folder, 'two.csv'), '0,0\n1,0\n');
    writeFileSync(join(folder, 'steps.txt'), '# both, then one\n0,0 1,0\n\n1, 0\n');
    writeFileSync(join(folder, 's.yaml'), 'shape: two.csv\ndaemon: script:steps.txt\n');
    const { daemon, configuration } = loadScenario(readScenario(join(folder, 's.yaml')));
    expect(configuration.shape.size).toBe(2);
    expect(daemon.script.steps.map((step) => step.map(({ at }) => at).join(' '))).toEqual(['0,0 1,0', '1,0']);
  });

  it.each([
    ['seed: 1\ndealy: 5ms', /^s.yaml:2: unknown option "dealy"; did you mean "delay"/],
    ['delay: 5', /^s.yaml:1: delay: "5" is not a duration/],
    ['loss: 0,2', /^s.yaml:1: loss: "0,2" is not a probability/],
    ['seed:', /^s.yaml:1: seed: it has no value/],
    ['seed: 1\nSeed: 2', /^s.yaml:2: seed is given twice/],
    ['format: 2', /^s.yaml:1: .*format 1, not "2"/],
    ["fault:\n  - 'stable: heal'\n  - 'stable: kil leader'", /^s.yaml:3: "stable: kil leader": .*did you mean "kill"/],
    ['fault: stable: heal', /^s.yaml:1: not valid YAML.*put quotes/],
    ['My run\nseed: 1', /^s.yaml:1: not valid YAML/],
    ['{"format": 1, "particles": []}', /pass it to --shape/],
    ['', /a scenario is a YAML map/],
    [`shape: ${'['.repeat(5000)}`, /^s.yaml:1: nested past the limit/],
    ['shape: &a [*a]', /^s.yaml:1: its aliases cannot be expanded/],
  ])('%j is refused with its place', (text, complaint) => {
    expect(() => fromText(text)).toThrow(complaint);
  });
});

describe('options', () => {
  it.each([
    [{ fault: ['stable: kill 3,0'] }, /"stable: kill 3,0": 3,0 is not in the swarm; the nearest particle is 2,0/],
    [{ fault: ['0: remove 2,0', '0: kill 2,0'] }, /"0: kill 2,0": 2,0 is not in the swarm/],
    [{ fault: ['0: add 0,0'] }, /0,0 is already occupied/],
    [{ fault: ['0: cut 0,0 2,0'] }, /not neighbours/],
    [{ fault: ['0: kill random:20'] }, /only 19 particles/],
    [{ fault: ['0: remove all'] }, /no particle/],
    [{ fault: ['0: kill leeder'] }, /did you mean "leader"/],
    [{ fault: ['stabel: heal'] }, /did you mean "stable"/],
    [{ fault: ['kill random:2'] }, /WHEN: COMMAND/],
    [{ fault: ['0: cut 0,0'] }, /form "cut A B"/],
    [{ daemon: 'sync' }, /did you mean "synchronous"/],
    [{ daemon: 'sinchronous' }, /did you mean "synchronous"/],
    [{ daemon: { script: ['9,9'] } }, /step 1: 9,9 is not in the swarm/],
    [{ delay: 'uniform:9ms..1ms' }, /shorter delay first/],
    [{ delay: 'expo:5ms' }, /did you mean "exp"/],
    [{ shape: 'hexagn:2' }, /did you mean "hexagon"/],
    [{ shape: 'hexagon:400' }, /over the limit of 300,000/],
    [{ hosts: 20 }, /more hosts than the 19 particles/],
    [{ seed: 1.5 }, /not a whole number/],
    [{ runtime: 'atomic', delay: '5ms' }, /^delay: the atomic runtime has no messages/],
    [{ runtime: 'atomic', hosts: 2 }, /no processes/],
    [{ runtime: 'atomic', daemon: 'async' }, /no overlapping/],
    [{ runtime: 'atomic', fault: ['5ms: corrupt all'] }, /no clock/],
  ])('%j are refused before anything starts', (options, complaint) => {
    expect(() => loadScenario(givenByObject(options))).toThrow(complaint);
  });

  it('may name a cell that an earlier fault adds', () => {
    expect(loadScenario(givenByObject({ fault: ['0: add 3,0', '0: kill 3, 0'] })).faults[1].command.names).toEqual([
      [3, 0],
    ]);
  });
});

describe('garbage', () => {
  const words =
    'kill restart add delay loss cut partition step pace move stable random all exp uniform script hexagon never auto'.split(
      ' ',
    );
  const scraps = [
    ...words,
    ...SCENARIO_KEYS,
    ...' \n:,.-+#[]{}&*!\'"'.split(''),
    ': ',
    '\n- ',
    '..',
    '0',
    '1',
    '2',
    '5ms',
    '1,0',
    '__proto__',
  ];
  const garbage = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(fc.constantFrom(...scraps), { maxLength: 12 }).map((parts) => parts.join('')),
  );
  const onlyComplains = (arbitrary, parse) => {
    let complaints = 0;
    const property = fc.property(arbitrary, (input) => {
      try {
        parse(input);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        complaints++;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
    expect(complaints).toBeGreaterThan(0);
  };

  it('as a command or a fault gets a complaint, never a crash', () => {
    onlyComplains(fc.tuple(fc.constantFrom('', ...words), garbage), (parts) => parseCommand(parts.join(' '), CELLS));
    onlyComplains(fc.tuple(garbage, garbage), (parts) => parseFault(parts.join(': '), 'here', CELLS));
  });

  it('as a scenario file gets a complaint, never a crash', () => {
    onlyComplains(garbage, fromText);
    onlyComplains(fc.tuple(fc.constantFrom(...SCENARIO_KEYS), garbage), (parts) => fromText(parts.join(': ')));
  });

  it('as any option gets a complaint, never a crash', () => {
    const option = fc.tuple(fc.constantFrom(...SCENARIO_KEYS), fc.oneof(garbage, fc.jsonValue()));
    onlyComplains(option, ([key, value]) => loadScenario(givenByObject({ [key]: value })));
  });
});
