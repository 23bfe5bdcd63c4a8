/** The page of `--report`. */
import { formatCount, formatDuration } from '../../base/quantities.js';
import { shapeFor } from '../../graph/room.js';
import { NONE } from '../../graph/shape.js';
import type { Recovery } from '../../swarm/recoveries.js';
import type { ReportData } from '../recording/frames.js';
import { showCommand } from './command.js';
import { Diagram } from './diagram.js';
import { byId, make, table } from './dom.js';
import { showNumbers } from './headline.js';
import { Viewer } from './viewer.js';

const data = JSON.parse(byId('data').textContent) as ReportData;
const { result, command, omissions } = data;

const diagram = new Diagram(data.exchanges, result, shapeFor(data).naming, (name) => viewer.select(name));
const viewer: Viewer = new Viewer({
  rendered() {
    const { selected, picture } = viewer;
    if (selected && picture.marks.shape.find(selected) !== NONE) diagram.show(selected);
  },
});
viewer.load(data);
viewer.say({ state: result.outcome, sentence: result.explanation });
showNumbers(result, viewer.picture.marks.style);

showCommand('repeat-command', command);
byId('repeat-note').hidden = result.runtime !== 'processes';

function recoveryRow(recovery: Recovery): string[] {
  const { fault, atMs, settled, moves, rounds, elapsedMs, stableMs, stableMoves, leaderChanged } = recovery;
  // A swarm that never stops and has not become legitimate has no such time.
  const stable = stableMoves === null ? '–' : formatDuration(stableMs);
  const leader = leaderChanged === null ? '' : leaderChanged ? ', new leader' : ', same leader';
  const times = result.runtime === 'atomic' ? [] : [formatDuration(atMs), stable, formatDuration(elapsedMs)];
  return [
    fault,
    settled && stableMoves !== null ? `yes${leader}` : 'no',
    formatCount(moves),
    formatCount(rounds),
    ...times,
  ];
}

const settles = data.algorithm.silent;
const heads = [
  'Fault',
  settles ? 'Settled' : 'Stabilised',
  'Moves',
  'Rounds',
  ...(result.runtime === 'atomic' ? [] : ['Came at', settles ? 'Stable after' : 'Legitimate after', 'Confirmed after']),
];
byId('faults').hidden = result.recoveries.length === 0;
byId('faults').append(table(heads, result.recoveries.map(recoveryRow)));
byId('omissions').hidden = omissions.length === 0;
byId('omissions').append(...omissions.map((sentence) => make('p', sentence)));
