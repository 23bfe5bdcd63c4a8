/**
 * xstate works out every transition afresh, as nested and parallel states need, and that took a third of a host's time.
 * A flat machine always does the same for one state and one event, so its actors can look that up.
 */
import type { ActorLogic, AnyStateMachine, AnyStateNode, EventObject, Snapshot } from 'xstate';

type FlatSnapshot<Context> = Snapshot<undefined> & { value: string; context: Context };
export type FlatLogic<Context, Event extends EventObject> = ActorLogic<FlatSnapshot<Context>, Event, Context>;

interface Action {
  run(args: { context: object; event: EventObject }): object | undefined;
  /** Whether it came from `assign`, so that what it returns goes into the context. */
  assigns: boolean;
}

interface Entry {
  target: string;
  status: 'active' | 'done';
  actions: Action[];
}

/** The same machine as a table. Its context is its input. It refuses a machine that does more than a table can. */
export function tabulate<Context extends object, Event extends EventObject>(
  machine: AnyStateMachine,
): FlatLogic<Context, Event> {
  const { root } = machine;
  const table = new Map(Object.values(root.states).map((state) => [state.key, rowOf(state, root)]));
  const [initial] = root.initial.target;
  if (initial.entry.length > 0) throw new Error('a table cannot run actions on entering the first state');
  const snapshotOf = (status: Entry['status'], value: string, context: Context): FlatSnapshot<Context> => ({
    status,
    value,
    context,
    output: undefined,
    error: undefined,
  });

  return {
    getInitialSnapshot: (_, input) => snapshotOf('active', initial.key, input),
    getPersistedSnapshot: (snapshot) => snapshot,
    transition(snapshot, event) {
      const entry = table.get(snapshot.value)!.get(event.type);
      if (!entry) return snapshot;
      let { context } = snapshot;
      for (const action of entry.actions) {
        const changes = action.run({ context, event });
        if (action.assigns) context = { ...context, ...changes };
      }
      return snapshotOf(entry.status, entry.target, context);
    },
  };
}

/** What each event does in this state. The state's own transitions come before those of the whole machine. */
function rowOf(state: AnyStateNode, root: AnyStateNode): Map<string, Entry> {
  const isPlain = ({ exit, invoke, always }: AnyStateNode): boolean => exit.length + invoke.length === 0 && !always;
  const refuse = (): never => {
    throw new Error(`the state ${state.key} does more than a table can`);
  };
  if (!isPlain(state) || !isPlain(root) || !['atomic', 'final'].includes(state.type)) refuse();
  const row = new Map<string, Entry>();
  if (state.type === 'final') return row;
  for (const [type, [{ guard, target, actions }]] of [...root.transitions, ...state.transitions]) {
    const next = target?.[0] ?? state;
    if (guard || (target && next === state)) refuse();
    row.set(type, {
      target: next.key,
      status: next.type === 'final' ? 'done' : 'active',
      actions: [...actions, ...(target ? next.entry : [])].map((action) => actionOf(action) ?? refuse()),
    });
  }
  return row;
}

/** Null for anything but a function or an `assign`. */
function actionOf(action: unknown): Action | null {
  if (typeof action !== 'function') return null;
  if (!('resolve' in action)) return { run: action as Action['run'], assigns: false };
  const run = 'assignment' in action && action.assignment;
  return typeof run === 'function' ? { run: run as Action['run'], assigns: true } : null;
}
