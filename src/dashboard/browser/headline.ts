import { formatCount, formatDuration, plural } from '../../base/quantities.js';
import { legitimacyWords, type Style } from '../../figure/style.js';
import { formatName } from '../../graph/name.js';
import { formatValues } from '../../program/parameters.js';
import { isSettled, isSuccess } from '../../swarm/outcome.js';
import { unfaithful, type Status } from '../../swarm/result.js';
import { isDown } from '../recording/frames.js';
import { byId, make, setChildren, setText } from './dom.js';
import type { Picture } from './picture.js';

export interface Headline {
  state: Status['outcome'] | 'held' | 'offline' | 'failed' | 'past' | 'legitimate';
  sentence: string;
}

/** A state that is not here goes by its own name, and is good only if it is a success. */
const BADGES: Partial<Record<Headline['state'], [label: string, tone: 'bad' | 'busy' | 'quiet']>> = {
  starting: ['Starting', 'quiet'],
  running: ['Running', 'busy'],
  legitimate: ['Legitimate', 'busy'],
  past: ['Earlier', 'quiet'],
  held: ['On hold', 'quiet'],
  leaderless: ['No leader', 'bad'],
  timeout: ['Timed out', 'bad'],
  interrupted: ['Interrupted', 'quiet'],
};

export function showHeadline({ state, sentence }: Headline): void {
  const name = state[0].toUpperCase() + state.slice(1).replaceAll('-', ' ');
  const [label, tone] = BADGES[state] ?? [name, isSuccess(state) ? 'good' : 'bad'];
  setText('outcome', label);
  setText('sentence', sentence);
  byId('outcome').dataset.tone = tone;
  document.title = `${label} · Gouda`;
}

/** A moment in the past. For the present, the coordinator's own explanation is shown. */
export function headlineOf(picture: Picture): Headline {
  const { step, fault, verdict, legitimate } = picture.frame!;
  const { style } = picture.marks;
  const down = picture.rows.filter((row) => row && isDown(row[3])).length;
  const facts = [
    legitimate !== undefined && legitimacyWords(legitimate),
    verdict?.leader ? `${formatName(verdict.leader)} is the leader` : style.describe(picture.frame!),
    down > 0 && `${plural(down, 'particle')} down`,
    picture.cuts.length > 0 && `${plural(picture.cuts.length, 'link')} cut`,
  ].filter(Boolean);
  const when = `At step ${formatCount(step)}${fault === undefined ? '' : `, after “${fault}”`}`;
  const shape = picture.rows.length > 0 ? (style.caveat?.(picture.topology) ?? '') : '';
  return { state: verdict?.outcome ?? 'past', sentence: `${when}: ${facts.join(', ')}.${shape}` };
}

export function showNumbers(status: Status, { words }: Style): void {
  const { algorithm, parameters, root, legitimate, size, runtime, hosts, seed, dilation } = status;
  const where = runtime !== 'processes' ? `, ${runtime} runtime` : ` on ${plural(hosts, 'host')}`;
  const values = parameters ? ` (${formatValues(parameters)})` : '';
  const rooted = root === undefined ? '' : `, root ${formatName(root)}`;
  setText('about', `${algorithm}${values}: ${plural(size, 'particle')}${where}${rooted}, seed ${seed}`);
  // Each word is a box, so that no line ends in the middle of a flag.
  setChildren(
    'warning',
    (unfaithful(status)?.match(/\S+ ?/g) ?? []).map((word) => make('span', word)),
  );
  const numbers = Object.entries({
    ...(legitimate !== undefined && legitimacyNumbers(status)),
    Moves: formatCount(status.moves),
    [words.moves]: formatCount(status.linkMoves),
    Rounds: formatCount(status.rounds),
    Activations: formatCount(status.activations),
    Components: formatCount(status.components),
    Holes: formatCount(status.holes),
    ...(runtime !== 'atomic' && {
      Messages: formatCount(status.messages),
      'Stale reads': formatCount(status.staleReads),
      Abandoned: formatCount(status.abandoned),
      Relapses: formatCount(status.relapses),
      'Mean delay': formatDuration(status.meanDelayMs),
      [runtime === 'virtual' ? 'Virtual time' : 'Time']: formatDuration(status.elapsedMs),
    }),
    ...(legitimate === undefined && lastMove(status)),
    ...(dilation !== 1 && { 'Clock slowed': `${formatCount(dilation)} times` }),
  });
  setChildren(
    'numbers',
    numbers.map(([name, value]) => make('div', make('dt', name), make('dd', value))),
  );
}

function lastMove({ runtime, outcome, stableMs }: Status): Record<string, string> {
  if (runtime === 'atomic') return {};
  return { [isSettled(outcome) ? 'Stable after' : 'Last move at']: formatDuration(stableMs) };
}

/** Where the present legitimate stretch began. Each number keeps its place while there is none. */
function legitimacyNumbers(status: Status): Record<string, string> {
  const { legitimate, runtime } = status;
  return {
    Legitimate: legitimate ? 'yes' : 'no',
    'Since move': legitimate ? formatCount(status.stableMoves!) : '–',
    'Since round': legitimate ? formatCount(status.stableRounds!) : '–',
    ...(runtime !== 'atomic' && { 'Since time': legitimate ? formatDuration(status.stableMs) : '–' }),
    Relapses: formatCount(status.relapses),
  };
}
