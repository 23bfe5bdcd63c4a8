/** Every daemon, by the name that `--daemon` takes. */
import type { Random } from '../../base/random.js';
import { NONE } from '../../graph/shape.js';
import type { Execution } from '../../swarm/execution.js';
import type { Script } from '../../swarm/script.js';
import { AsyncDaemon } from './async-daemon.js';
import type { Daemon, DaemonContext } from './daemon.js';
import { StepDaemon, type Chooser } from './step-daemon.js';

export interface DaemonSpec {
  name: 'async' | keyof typeof CHOOSERS;
  /** Only `distributed` has one. */
  probability?: number;
  /** Only `script` has one. */
  script?: Script;
}

type MakeChooser = (execution: Execution, random: Random, spec: Omit<DaemonSpec, 'name'>) => Chooser;

/** The daemons that go step by step. Each only says who is in the next step. */
const CHOOSERS = {
  central: ({ activity }, random) => ({ choose: () => [activity.ready.pick(random)] }),
  'locally-central': (execution, random) => ({
    choose: () => independent(execution, random.sample(subset(execution, random, 0.5), Infinity)),
  }),
  distributed: (execution, random, { probability = 0.5 }) =>
    probability === 1 ? everyone(execution) : { choose: () => subset(execution, random, probability) },
  synchronous: everyone,
  'round-robin': roundRobin,
  script: (execution, _, { script }) => scripted(execution, script!),
} satisfies Record<string, MakeChooser>;

export const DAEMON_NAMES = ['async', ...Object.keys(CHOOSERS)] as DaemonSpec['name'][];

export function makeDaemon(spec: DaemonSpec, context: DaemonContext, random: Random): Daemon {
  if (spec.name === 'async') return new AsyncDaemon(context, random);
  return new StepDaemon(context, CHOOSERS[spec.name](context.execution, random, spec));
}

function everyone({ activity }: Execution): Chooser {
  return { position: 0, choose: () => activity.ready.list() };
}

/** Each ready particle with this probability, drawn again if that gives none. */
function subset({ activity }: Execution, random: Random, probability: number): number[] {
  const ready = activity.ready.list().sort((a, b) => a - b);
  for (;;) {
    const chosen = ready.filter(() => random.chance(probability));
    if (chosen.length > 0) return chosen;
  }
}

function independent({ swarm }: Execution, slots: number[]): number[] {
  const chosen = new Set<number>();
  for (const slot of slots) if (!swarm.neighbours(slot).some((other) => chosen.has(other))) chosen.add(slot);
  return [...chosen];
}

function roundRobin({ activity, swarm }: Execution): Chooser {
  const chooser = {
    position: NONE,
    choose(): number[] {
      do chooser.position = (chooser.position + 1) % swarm.shape.size;
      while (!activity.ready.has(chooser.position));
      return [chooser.position];
    },
  };
  return chooser;
}

/** Goes round the steps for ever, passing over particles that are not ready. Gives none if it names none that is. */
function scripted({ activity, swarm }: Execution, { steps, repeatFrom }: Script): Chooser {
  const chooser = {
    position: 0,
    draws: new Map<number, number>(),
    choose(): number[] {
      for (let tried = 0; tried < steps.length; tried++) {
        const chosen = new Set<number>();
        chooser.draws.clear();
        for (const { at, draw } of steps[chooser.position]) {
          const slot = swarm.slotAt(at);
          if (slot !== NONE && activity.ready.has(slot)) chosen.add(slot);
          if (draw !== undefined) chooser.draws.set(slot, draw);
        }
        if (++chooser.position === steps.length) chooser.position = repeatFrom;
        if (chosen.size > 0) return [...chosen];
      }
      return [];
    },
  };
  return chooser;
}
