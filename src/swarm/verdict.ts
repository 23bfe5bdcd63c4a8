/** When each outcome applies, and its words. */
import { formatCount, plural } from '../base/quantities.js';
import { formatName } from '../graph/name.js';
import { wordOf } from '../graph/quoted-names.js';
import { meetsGoal } from '../program/program.js';
import type { Execution } from './execution.js';
import type { Outcome, Verdict } from './outcome.js';

/** What the coordinator knows of a swarm at rest, in which nothing is in flight and the daemon will start nothing. */
export interface Rest {
  /** Something under way will bring back, or vacate, a particle that is down. */
  mending: boolean;
  /** A deterministic daemon has repeated a state. */
  circling: boolean;
  /** An algorithm that never stops has been watched for long enough. */
  observed: boolean;
  /** A scripted fault is still to come. */
  faultsLeft: boolean;
  /** A user can send commands. */
  live: boolean;
}

/** What follows when the swarm comes to rest: more waiting, the next fault, the confirmation, or a verdict. */
export function atRest(execution: Execution, rest: Rest): 'wait' | 'fault' | 'confirm' | Verdict {
  const { activable, obstructed } = execution.activity;
  const onHold = activable > 0 && !rest.circling && !rest.observed;
  if ((obstructed && rest.mending) || (onHold && rest.live)) return 'wait';
  if ((activable === 0 || rest.observed) && !obstructed) return 'confirm';
  // The end of an observation is put on record, so that a replay too leaves it out of the recoveries.
  if (rest.faultsLeft && !(rest.observed && activable > 0)) return 'fault';
  if (obstructed) {
    const words = `${obstacles(execution)}, so some activations cannot finish, and nothing scheduled will mend that.`;
    return verdict(execution, 'blocked', `${words} It needs ${remedies(execution)}.`);
  }
  if (onHold) return verdict(execution, 'blocked', 'The daemon is on hold, and nothing scheduled will resume it.');
  const words = 'The daemon has repeated a state, so it would go round for ever.';
  return verdict(execution, 'livelock', words + (execution.swarm.program.onLivelock ?? '') + hint(execution));
}

/** The verdict on a swarm that is confirmed to have settled, by its algorithm's checker. `starving` is as in a `Cycle`. */
export function settled(execution: Execution, starving = false): Verdict {
  const { swarm, legitimacy } = execution;
  if (legitimacy?.holds)
    return { ...verdict(execution, 'stabilised', stabilised(execution, starving)), leader: legitimacy.leader };
  const { broken, leaders, words } = swarm.judge();
  const say = (outcome: Outcome, more = ''): Verdict =>
    verdict(execution, outcome, `The swarm settled with ${clause(words)}${more}.`);
  if (broken > 0) return say('stuck');
  if (leaders === null) return say('solved');
  if (leaders.length === 0) return say('leaderless', ' and no leader');
  if (leaders.length > 1) return say('several-leaders', ` and ${plural(leaders.length, 'leader')}`);
  const leads = `${formatName(leaders[0])} is the leader of ${plural(swarm.size, 'particle')}.`;
  return { ...verdict(execution, 'elected', leads), leader: leaders[0] };
}

/** A step may finish, and a swarm that needs no further move still gets its verdict. */
export function isOutOfMoves({ counts, activity, midStep }: Execution, maxMoves: number): boolean {
  return counts.moves >= maxMoves && !midStep && activity.activable > 0;
}

export type Stop = 'time' | 'moves' | 'signal';

/** The verdict on a run that a limit or a signal ends. */
export function stopped(execution: Execution, stop: Stop, started: boolean): Verdict {
  const when = started ? 'before its last verdict.' : 'while its hosts were starting, so the swarm never started.';
  const more = started ? hint(execution) + illegitimacy(execution) : '';
  return stop === 'signal'
    ? { outcome: 'interrupted', leader: null, explanation: `The run was interrupted ${when}${more}` }
    : verdict(execution, 'timeout', `The run reached its limit on ${stop} ${when}${more}`);
}

/** In place of an explanation, while there is no verdict. */
export function progress(execution: Execution, held: boolean, observe: number): string {
  const { activity, swarm, topology } = execution;
  const who = activity.activable > 0 ? `${plural(activity.activable, 'particle')} can move` : 'no particle can move';
  const hindrance = obstacles(execution);
  const busy = swarm.program.isLeader ? 'Electing' : 'Running';
  const state = held && activity.activable > 0 ? 'On hold' : activity.activable > 0 || hindrance ? busy : 'Confirming';
  return `${state}: ${who}${hindrance && `; ${hindrance}`}.${observation(execution, observe)}${swarm.program.caveat(topology)}`;
}

/** Some particles in a few words, as the subject of a fault that no one typed. */
export function named({ swarm }: Execution, slots: readonly number[]): string {
  return some([wordOf(swarm.name(slots[0]))], slots.length);
}

function stabilised({ swarm, observedRounds }: Execution, starving: boolean): string {
  if (!swarm.slots().some((slot) => swarm.isActivable(slot)))
    return 'The swarm is legitimate, but no particle can move, though the algorithm declares silent: false.';
  if (starving) return 'The swarm stays legitimate under this script, which passes over a particle for ever.';
  return (
    `The swarm became legitimate, and stayed so for ${plural(observedRounds, 'round')}. ` +
    'That is an observation, and no proof that it always will; gouda verify checks closure.'
  );
}

function observation(execution: Execution, observe: number): string {
  if (!execution.legitimacy?.holds || execution.activity.obstructed) return illegitimacy(execution);
  return ` It has been legitimate for ${formatCount(execution.observedRounds)} of the ${plural(observe, 'round')} to observe.`;
}

function illegitimacy({ legitimacy }: Execution): string {
  if (!legitimacy || legitimacy.holds) return '';
  const { violations, leaders } = legitimacy.judgement;
  return ` It is not legitimate: ${violations.length > 0 ? clause(violations[0].message) : `it has ${plural(leaders!.length, 'leader')}`}.`;
}

/** For an algorithm that may have been meant never to stop. Its checker was written for swarms that have settled. */
function hint({ swarm, legitimacy, activity }: Execution): string {
  const isMoving = !legitimacy && swarm.program.source !== null && activity.activable > 0;
  const judgement = isMoving && swarm.program.tryToJudge?.(swarm);
  if (!judgement || !meetsGoal(judgement)) return '';
  return ' Its goal is met, and yet it moves. If it is meant never to stop, declare silent: false.';
}

function verdict({ swarm, topology }: Execution, outcome: Outcome, words: string): Verdict {
  return { outcome, leader: null, explanation: words + swarm.program.caveat(topology) };
}

/** A user's complaint may end in a full stop. */
function clause(words: string): string {
  return words.replace(/\.$/, '');
}

const NAMED = 5;

function some(names: string[], count: number): string {
  return names.join(', ') + (count > names.length ? ` and ${formatCount(count - names.length)} more` : '');
}

/** Who is down and what is cut, or nothing. */
function obstacles({ lifecycle: { downs }, activity: { cuts }, swarm }: Execution): string {
  const name = (slot: number): string => formatName(swarm.name(slot));
  const are = (count: number): string => (count === 1 ? 'is' : 'are');
  const down = [...downs].slice(0, NAMED).map(([slot, { cause }]) => `${name(slot)} (${cause})`);
  const cut = cuts.slice(0, NAMED).map(([a, b]) => `${name(a)} to ${name(b)}`);
  const parts = [
    downs.size > 0 && `${some(down, downs.size)} ${are(downs.size)} down`,
    cuts.length > 0 && `${plural(cuts.length, 'link')} ${are(cuts.length)} cut (${some(cut, cuts.length)})`,
  ];
  return parts.filter(Boolean).join(', and ');
}

/** The commands that mend each obstacle with the least harm. */
function remedies({ lifecycle, activity }: Execution): string {
  const states = [...lifecycle.downs.keys()].map((slot) => lifecycle.state(slot));
  const commands = [
    states.includes('frozen') && '"thaw down"',
    states.some((state) => state !== 'frozen') && '"restart down"',
    activity.cuts.length > 0 && '"heal"',
  ];
  return commands.filter(Boolean).join(' and ');
}
