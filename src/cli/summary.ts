import { printable } from '../base/markup.js';
import { formatCount, formatDuration, plural } from '../base/quantities.js';
import type { NetworkState } from '../coordinator/commands/links.js';
import { formatName } from '../graph/name.js';
import { formatValues } from '../program/parameters.js';
import type { Recovery } from '../swarm/recoveries.js';
import { unfaithful, type Status } from '../swarm/result.js';

const RECOVERIES_SHOWN = 10;
const LINKS_SHOWN = 10;

/** A result for people to read. */
export function summary(status: Status & { recoveriesOmitted?: number; network?: NetworkState }): string {
  const { runtime, hosts, parameters, root, legitimate, recoveries, recoveriesOmitted = 0 } = status;
  const where = runtime === 'atomic' ? '' : ` on ${plural(hosts, 'host')}`;
  const isElection = status.algorithm === 'election' && status.fingerprint === null;
  const changes = isElection ? ` (${formatCount(status.linkMoves)} of links)` : '';
  const values = parameters ? ` (${printable(formatValues(parameters))})` : '';
  const rooted = root === undefined ? '' : `, root ${formatName(root)}`;
  const algorithm = isElection ? '' : `, algorithm ${status.algorithm}${values}${rooted}`;
  const rows = [
    [
      'swarm',
      `${plural(status.size, 'particle')}${hosts > 0 ? where : ''}${algorithm}, runtime ${runtime}, seed ${status.seed}`,
    ],
    [
      'work',
      `${plural(status.moves, 'move')}${changes}, ` +
        `${plural(status.rounds, 'round')}, ${plural(status.activations, 'activation')}`,
    ],
  ];
  if (legitimate !== undefined) rows.push(['stable', legitimacyLine(status)]);
  if (runtime !== 'atomic') {
    const delay = `mean delay ${formatDuration(status.meanDelayMs)} (${formatDuration(status.askedDelayMs)} asked)`;
    rows.push([
      'network',
      `${plural(status.messages, 'message')}, ${plural(status.staleReads, 'stale read')}, ${delay}`,
    ]);
    const clock =
      runtime === 'virtual'
        ? ' of virtual time'
        : status.dilation > 1
          ? ` on a clock slowed ${formatCount(status.dilation)} times`
          : '';
    const lastMove = legitimate === undefined ? `, last move at ${formatDuration(status.stableMs)}` : '';
    rows.push(['time', `${formatDuration(status.elapsedMs)}${clock}${lastMove}`]);
  }
  if (status.network) rows.push(...networkLines(status.network).map((line) => ['in force', line]));
  const hidden = recoveriesOmitted + recoveries.length - RECOVERIES_SHOWN;
  const rest = recoveriesOmitted > 0 ? 'GET /api/recoveries lists them' : '--json lists all';
  if (hidden > 0) rows.push(['fault', `${formatCount(hidden)} earlier ones are left out here; ${rest}`]);
  for (const recovery of recoveries.slice(-RECOVERIES_SHOWN))
    rows.push(['fault', recoveryLine(recovery, runtime !== 'atomic')]);
  const table = rows.map(([label, text]) => `  ${label.padEnd(9)}${text}\n`).join('');
  const warning = unfaithful(status);
  return `${status.outcome}: ${status.explanation}\n${table}${warning ? `unfaithful: ${warning}\n` : ''}`;
}

/** A run under way, in one line whose end a terminal may cut off. */
export function progressLine({ seed, moves, rounds, legitimate, stableMoves, relapses, explanation }: Status): string {
  const since = legitimate ? `legitimate since move ${formatCount(stableMoves!)}` : 'not legitimate';
  const legitimacy = legitimate === undefined ? '' : `, ${since}, ${plural(relapses, 'relapse')}`;
  return `seed ${seed}, move ${formatCount(moves)}, round ${formatCount(rounds)}${legitimacy}. ${explanation}`;
}

function legitimacyLine({ legitimate, stableMoves, stableRounds, stableMs, relapses, runtime }: Status): string {
  const since = legitimate
    ? `legitimate after ${costOf(stableMoves!, stableRounds!, runtime === 'atomic' ? null : stableMs)}`
    : 'not legitimate';
  return `${since}; ${plural(relapses, 'relapse')}`;
}

function costOf(moves: number, rounds: number, ms: number | null): string {
  return `${plural(moves, 'move')}, ${plural(rounds, 'round')}${ms === null ? '' : `, ${formatDuration(ms)}`}`;
}

function networkLines({ delay, loss, duplicate, fifo, links }: NetworkState): string[] {
  const lines = links
    .slice(0, LINKS_SHOWN)
    .map((link) => `${formatName(link.from)} to ${formatName(link.to)}: delay ${link.delay}, loss ${link.loss}`);
  if (links.length > LINKS_SHOWN) lines.push(`${formatCount(links.length - LINKS_SHOWN)} more links; --json lists all`);
  return [
    `delay ${delay}, loss ${loss}${duplicate > 0 ? `, duplicate ${duplicate}` : ''}${fifo ? ', fifo' : ''}`,
    ...lines,
  ];
}

function recoveryLine(
  { fault, settled, moves, rounds, elapsedMs, stableMs, stableMoves, leaderChanged }: Recovery,
  timed: boolean,
): string {
  const legitimate = typeof stableMoves === 'number';
  const cost = costOf(moves, rounds, timed ? (settled || legitimate ? stableMs : elapsedMs) : null);
  const leader = leaderChanged === null ? '' : leaderChanged ? '; the leader changed' : '; same leader';
  if (legitimate && !settled) return `${fault}: legitimate after ${cost}, but not observed for long enough`;
  const state =
    stableMoves === undefined ? (settled ? 'settled' : 'not settled') : legitimate ? 'stabilised' : 'not stabilised';
  return `${fault}: ${state} after ${cost}${leader}`;
}
