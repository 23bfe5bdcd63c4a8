/** What an activation of the selected particle would do now. */
import { plural } from '../../base/quantities.js';
import { changes } from '../../program/assignments.js';
import type { ParticleDetail, PossibleWrite } from '../serving/connection.js';
import { make, table } from './dom.js';
import type { Picture } from './picture.js';

export function nextMove({ layout, naming }: Picture, detail: ParticleDetail): (string | Node)[] {
  const { at, values, outcomes, outcomesOmitted, activable, reason } = detail;
  if (outcomes.length === 0)
    return [make('b', 'Cannot be activated:'), ' it is down, or cannot reach all its neighbours.'];
  const wordsOf = (outcome: PossibleWrite): string =>
    changes(layout, naming.sidesOf(at), values, outcome.values).join(' ');
  if (outcomes.length === 1) {
    const words = wordsOf(outcomes[0]);
    const what = words ? [' it would write ', make('code', words), '.'] : [' it would only mend its view.'];
    return [
      ...(activable ? [make('b', 'Can move:'), ...what] : [make('b', 'Cannot move.')]),
      reason ? ` ${reason}` : '',
    ];
  }
  const rows = outcomes.map((outcome) => {
    const words = wordsOf(outcome);
    return [percent(outcome.chance), words ? make('code', words) : outcome.moves ? 'only its view' : 'no change'];
  });
  const rest = 1 - outcomes.reduce((sum, { chance }) => sum + chance, 0);
  if (outcomesOmitted > 0) rows.push([percent(rest), plural(outcomesOmitted, 'other outcome')]);
  const count = plural(outcomes.length + outcomesOmitted, 'outcome');
  return [make('b', 'Can move:'), ` it would draw one of ${count}.`, table(['Chance', 'Writes'], rows)];
}

function percent(chance: number): string {
  return `${Number((100 * chance).toPrecision(3))}%`;
}
