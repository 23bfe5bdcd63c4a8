import { InputError, oneOf, quote } from '../../base/errors.js';
import { parseInteger } from '../../base/quantities.js';
import type { Random } from '../../base/random.js';
import { formatName, type Name, type Naming } from '../../graph/name.js';
import { NONE } from '../../graph/shape.js';
import { isKeyword, nameIn } from '../../graph/quoted-names.js';
import type { Execution } from '../../swarm/execution.js';

/** The particles that a command aims at. */
export type Target =
  { kind: 'one'; at: Name } | { kind: 'random'; count: number } | { kind: 'leader' | 'down' | 'all' };

export function parseTarget(text: string, naming: Naming): Target {
  if (naming.mayBeName(text) && (text === 'none' || !isKeyword(text))) return { kind: 'one', at: nameIn(text, naming) };
  const [word, count] = text.split(/:(.*)/s);
  const kind = oneOf('target', word, ['leader', 'random', 'down', 'all'] as const);
  if (kind === 'random') return { kind, count: parseInteger(count ?? '1', 1) };
  if (count !== undefined) throw new InputError(`${quote(text)} takes no count; only "random:K" does`);
  return { kind };
}

/** The slot of the leader, or `NONE`. */
function leaderOf({ leader, swarm }: Execution): number {
  return leader ? swarm.slotAt(leader) : NONE;
}

function needsThemUp(verb: string, target?: Target): boolean {
  return ['freeze', 'corrupt', 'set'].includes(verb) || (verb === 'kill' && target?.kind === 'random');
}

/** Those of the target that the verb applies to. */
export function resolveTarget(verb: string, target: Target, execution: Execution, random: Random): number[] {
  const { swarm, lifecycle } = execution;
  const applies = (slot: number): boolean => {
    if (target.kind === 'down' && lifecycle.isUp(slot)) return false;
    if (verb === 'remove') return !swarm.isRoot(slot);
    if (needsThemUp(verb, target)) return lifecycle.isUp(slot);
    return verb === 'thaw' ? lifecycle.state(slot) === 'frozen' : verb !== 'kill' || lifecycle.can(slot, verb);
  };
  const one = target.kind === 'one' ? swarm.slotAt(target.at) : target.kind === 'leader' ? leaderOf(execution) : null;
  if (one === NONE) {
    const hint =
      swarm.slotAt('leader') === NONE ? '' : '; for the particle of that name, write "leader" in double quotes';
    throw new InputError(`there is no leader${hint}`);
  }
  if (verb === 'remove' && one !== null && swarm.isRoot(one))
    throw new InputError(
      `${formatName(swarm.name(one))} is the root, which the algorithm assumes; kill or restart it instead`,
    );
  let slots = (one === null ? swarm.slots() : [one]).filter(applies);
  if (target.kind === 'random') slots = random.sample(slots, target.count).sort((a, b) => a - b);
  if (verb === 'remove' && slots.length === swarm.size) throw new InputError('that would leave no particle');
  return slots;
}

/**
 * Whether a scripted command should wait: for a leader, or so as not to depend on how long a host takes to start.
 * It is `later` if time has passed since the fault before, in which a virtual host would have started.
 */
export function isEarly(
  { verb, target }: { verb: string; target?: Target },
  execution: Execution,
  later: boolean,
): boolean {
  const { lifecycle } = execution;
  if (target?.kind === 'leader' && leaderOf(execution) === NONE) return true;
  const minds = needsThemUp(verb, target) || (later && (verb === 'step' || target?.kind === 'down'));
  return minds && [...lifecycle.downs.keys()].some((slot) => lifecycle.isArriving(slot));
}
