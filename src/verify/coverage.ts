/** What a verdict of `gouda verify` covers, in plain words. */
import { formatCount, formatLarge, plural } from '../base/quantities.js';
import { Grid } from '../graph/grid/grid.js';
import { formatName } from '../graph/name.js';
import { formatValues } from '../program/parameters.js';
import { MAX_DIRECT, MAX_SWEEPS } from './lengths.js';
import type { Verification } from './verify.js';

/** By topic. */
export type Coverage = Record<'daemon' | 'fairness' | 'starts' | 'shapes' | 'labellings', string> &
  Partial<Record<'coins' | 'liveness' | 'root' | 'parameters' | 'ignored' | 'means', string>>;

const MAX_LISTED = 10;

const DAEMONS = {
  central: 'central: one particle moves at a time, and no read is stale.',
  'locally-central': 'locally-central: any set of activable particles with no two neighbours moves at once.',
  synchronous: 'synchronous: all activable particles move at once, and no read is stale.',
  distributed: 'distributed: any set of activable particles moves at once, and no read is stale.',
};

const FAIRNESS = {
  gouda: 'Gouda fairness: a step that keeps being possible is taken in the end. A less fair daemon may never finish.',
  strong: 'Strong fairness: a particle that is activable again and again is activated in the end.',
  weak: 'Weak fairness: a particle that stays activable is activated in the end.',
  none: 'None: the daemon may pass over a particle for ever.',
};

const COINS = 'The daemon sees all but the coins to come. A cycle that a coin can leave is no failure.';
const LIVENESS = 'Not checked: that each particle keeps getting a turn once the swarm is legitimate.';

/** Tidy starts stand for all only if the daemon must activate everyone. */
export function leavesOutUntidy({ request }: Verification): boolean {
  return request.starts === 'tidy' && request.fairness === 'none';
}

/** Whether every shape was done, under every labelling that can matter. */
export function isComplete({ labellings, unfinished }: Verification): boolean {
  return !unfinished && labellings.every(({ complete }) => complete);
}

/** Over all shapes. */
export function countLabellings({ labellings }: Verification): { tried: number; possible: number } {
  const sum = (key: 'tried' | 'possible'): number => labellings.reduce((total, size) => total + size[key], 0);
  return { tried: sum('tried'), possible: sum('possible') };
}

export function coverageOf(verification: Verification): Coverage {
  const { request, subject, sizes, hasCoins, parameters } = verification;
  const gaveUp = request.exact && sizes.some(({ meanMoves }) => meanMoves === undefined);
  return {
    daemon: DAEMONS[request.daemon],
    fairness: FAIRNESS[request.fairness],
    ...(hasCoins && { coins: COINS }),
    ...(!request.program.silent && { liveness: LIVENESS }),
    starts: startsOf(verification),
    shapes: shapesOf(verification),
    labellings: labellingsOf(verification),
    ...(request.program.layout.root && { root: rootOf(verification) }),
    ...(parameters.length > 0 && { parameters: parametersOf(verification) }),
    ...(typeof subject !== 'number' &&
      (subject[0].variables ?? subject[0].out) && {
        ignored: `The file's variables were not used. Only its ${isOnGrid(verification) ? 'cells, rotations and mirrorings' : 'neighbours and ports'} were.`,
      }),
    ...(gaveUp && {
      means:
        `Unknown where over ${formatCount(MAX_DIRECT)} configurations can reach a cycle, and ` +
        `${formatCount(MAX_SWEEPS)} iterations did not settle them. The verdict does not depend on them.`,
    }),
  };
}

function rootOf({ subject }: Verification): string {
  const { root, shape } = typeof subject === 'number' ? {} : subject[0];
  return root === undefined ? 'Each particle in turn.' : `Only ${formatName(shape!.name(root))}.`;
}

function parametersOf({ parameters }: Verification): string {
  const listed = parameters.slice(0, MAX_LISTED).map(formatValues).join('; ');
  return parameters.length === 1 ? `${listed}.` : `By shape: ${listed}${parameters.length > MAX_LISTED ? '; …' : '.'}`;
}

function isOnGrid({ subject }: Verification): boolean {
  return typeof subject === 'number' || subject[0].shape instanceof Grid;
}

function startsOf(verification: Verification): string {
  const { program, starts } = verification.request;
  const from = { all: 'every configuration', tidy: 'every tidy configuration', blank: 'the blank start only' }[starts];
  const views = !program.layout.triangles
    ? ''
    : isOnGrid(verification)
      ? ', with true views'
      : ', with each particle sensing its triangles';
  const untidy = leavesOutUntidy(verification) ? ' An unfair daemon need never come to one from any other.' : '';
  const declared = starts === 'blank' && program.start === 'blank';
  const more = declared ? ' That is the start that it declares; --init random checks every configuration.' : '';
  return `Checked ${program.name} from ${from}${views}.${more}${untidy}`;
}

function shapesOf(verification: Verification): string {
  const { request, subject, sizes } = verification;
  if (typeof subject !== 'number') {
    const size = plural(subject[0].shape.size, 'particle');
    if (isOnGrid(verification)) return `This one shape of ${size}, as it lies.`;
    return subject.length > 1
      ? `The ${plural(subject.length, 'graph')} of the file, and no other.`
      : `This one graph of ${size}.`;
  }
  const { chirality, compass } = request.program.layout;
  const symmetry = compass
    ? 'translation'
    : chirality
      ? 'translation and rotation'
      : 'translation, rotation and reflection';
  const caveat = request.program.source ? ' A check that goes by coordinates saw each in only one position.' : '';
  return (
    `Every connected shape with no hole of up to ${plural(sizes.length, 'particle')}, ` +
    `up to symmetry (${symmetry}).${caveat}`
  );
}

function labellingsOf(verification: Verification): string {
  const { request, labellings } = verification;
  const { tried, possible } = countLabellings(verification);
  if (tried === 0) return 'No shape was finished.';
  const share = `${formatLarge(tried)} of ${formatLarge(possible)} ${labellingsName(verification)}`;
  if (request.program.theory.ignoresLabels) {
    return `${share}. That is enough: ${isOnGrid(verification) ? 'with true views, ' : ''}its rules do not depend on labels.`;
  }
  const [whole, sampled] = [true, false].map((is) => labellings.filter(({ complete }) => complete === is));
  if (sampled.length === 0) return `${share}, which is all.`;
  const sizes = (some: Verification['labellings']): string =>
    `${some.length > 1 ? 'sizes' : 'size'} ${some.map(({ size }) => size).join(', ')}`;
  return [
    `${share}.`,
    ...(whole.length > 0 ? [`That is all for ${sizes(whole)}, and a sample for ${sizes(sampled)}.`] : []),
    'If it depends on labels, another may fail; --labellings N or --labellings all tries more.',
  ].join(' ');
}

export function labellingsName({ request }: Verification): string {
  return request.program.layout.id ? 'labellings of ports and ids' : 'port labellings';
}
