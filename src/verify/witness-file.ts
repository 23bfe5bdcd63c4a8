/** Writes a witness as a scenario that `gouda run` replays. */
import { basename } from 'node:path';
import { stringify } from 'yaml';
import { digest } from '../base/digest.js';
import { isDevice, writeWhole } from '../base/output-file.js';
import { MAX_SCENARIO_BYTES } from '../formats/scenario-file.js';
import { wordOf } from '../graph/quoted-names.js';
import type { Program } from '../program/program.js';
import { hasDraws, replayOptions, scriptOf, storyOf, type Witness } from './witness.js';

/** Where a scenario finds its start and its steps, if it is too small to hold them. */
interface Beside {
  shape: string;
  script: string;
}

/** `title` says what the witness shows and who found it. Returns the paths written. */
export function writeWitness(path: string, witness: Witness, program: Program, title: string[]): string[] {
  const whole = formatWitness(witness, program, title);
  if (Buffer.byteLength(whole) <= MAX_SCENARIO_BYTES || isDevice(path)) {
    writeWhole(path, whole);
    return [path];
  }
  // The user named only one file, so the others are named by their content, and replace nothing else.
  const [shape, script] = [
    [JSON.stringify(witness.start), 'json'],
    [scriptOf(witness).join('\n'), 'txt'],
  ].map(([text, extension]) => {
    const other = `${path.replace(/\.ya?ml$/i, '')}.${digest(text, 8)}.${extension}`;
    writeWhole(other, `${text}\n`);
    return other;
  });
  const beside = { shape: `./${basename(shape)}`, script: basename(script) };
  writeWhole(path, formatWitness(witness, program, title, beside));
  return [path, shape, script];
}

export function formatWitness(witness: Witness, program: Program, title: string[], beside?: Beside): string {
  const { start, outcome, steps } = witness;
  const { anyShape, maxMoves, observe } = replayOptions(witness, program);
  const draws = hasDraws(steps)
    ? ['A number after @ fixes a coin: it is the place of the outcome in the list, from 0.']
    : [];
  const run = `gouda run FILE${program.source ? ' --algorithm ALGORITHM' : ''}`;
  return [
    ...[...title, storyOf(witness), ...draws, `Outcome: ${outcome}`].map((line) => `# ${line}`),
    '#',
    `#   ${run}                   replays it`,
    ...(witness.fairSteps ? [`#   ${run} --blind           also makes the activations that are no move`] : []),
    ...(witness.steps.length > 0 ? [`#   ${run} --daemon async    gives the same start to the default daemon`] : []),
    'format: 1',
    ...(start.algorithm ? [`algorithm: ${flow(start.algorithm)}`] : []),
    ...(start.fingerprint ? [`fingerprint: '${start.fingerprint}'`] : []),
    ...(anyShape ? ['any-shape: true'] : []),
    ...(maxMoves ? [`max-moves: ${maxMoves}`] : []),
    ...(observe ? [`observe: ${observe}`] : []),
    ...(beside ? [`shape: ${flow(beside.shape)}`, `daemon: ${flow(`script:${beside.script}`)}`] : inPlace(witness)),
    '',
  ].join('\n');
}

function inPlace(witness: Witness): string[] {
  const { particles, parameters, maxPorts } = witness.start;
  const script = scriptOf(witness);
  const activated = new Set((witness.fairSteps ?? witness.steps).flat().map(({ at }) => wordOf(at)));
  const starved = particles.map(({ at }) => wordOf(at)).filter((name) => !activated.has(name));
  const daemon = [
    'daemon:',
    ...(starved.length > 0 && witness.cycleFrom !== null ? [`  # Never activated: ${starved.join(' ')}`] : []),
    `  script: [${script.map((step) => (/^[\w,@: -]*$/.test(step) ? `'${step}'` : flow(step))).join(', ')}]`,
  ];
  return [
    'shape:',
    '  format: 1',
    ...(parameters ? [`  parameters: ${flow(parameters)}`] : []),
    ...(maxPorts ? [`  maxPorts: ${maxPorts}`] : []),
    particles[0].neighbours
      ? '  # A port variable has a value for each of `neighbours`. `ports` gives the place there of the one behind each port.'
      : particles[0].out
        ? '  # `out` lists the directions of outgoing edges, from 0 (east) anticlockwise to 5.'
        : '  # A port variable has a value for each direction, from east anticlockwise.',
    '  particles:',
    ...particles.map((particle) => `    - ${flow(particle)}`),
    ...(script.length > 0 ? daemon : []),
  ];
}

/** A value on one line. Any text but a plain word is quoted, and escaped down to ASCII. */
function flow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const pairs = Object.entries(value).map(([key, item]) => `${flow(key)}: ${flow(item)}`);
    return `{ ${pairs.join(', ')} }`;
  }
  if (typeof value === 'string' && /^[\w-]+$/.test(value) && stringify(value) === `${value}\n`) return value;
  const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  // A scenario's reader counts brackets, and takes some letters for spaces or quotes.
  return JSON.stringify(value).replace(/[^ -~]|[[\]{}#]/g, escaped);
}
