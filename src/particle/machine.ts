import { assign, createActor, fromTransition, setup, type AnyActorRef } from 'xstate';
import type { Labels } from './labels.js';
import type { Register } from './register.js';
import { registerAfter, type Coins, type Replies, type Rules } from './rules.js';
import { tabulate } from './tabulate.js';

/** A particle's only way to the world. */
export interface Ports extends Coins {
  /** Asks every neighbour that has not yet answered in this activation. `replies` or `silence` follows. */
  ask(): void;
}

interface Context {
  /** The only memory that lasts from one activation to the next. */
  register: Register;
  /** What it senses: which ports are occupied, and each neighbour's label for the edge. */
  labels: Labels;
  /** The same for every particle. */
  rules: Rules;
  ports: Ports;
}

type Event =
  | { type: 'activate' }
  | { type: 'replies'; replies: Replies }
  | { type: 'silence' }
  | { type: 'cancel' }
  | { type: 'sense'; labels: Labels }
  | { type: 'corrupt'; register: Register }
  | { type: 'die' };

const types: { context?: Context; events?: Event; input?: Context } = {};

/** Answering a read takes no event: the host shows the register as it stands, in every state. */
export const machine = setup({ types }).createMachine({
  id: 'particle',
  context: ({ input }) => input,
  initial: 'idle',
  on: { corrupt: { actions: assign(({ event }) => ({ register: event.register })) }, die: '.dead' },
  states: {
    idle: {
      on: {
        activate: 'reading',
        sense: { actions: assign(({ event }) => ({ labels: event.labels })) },
      },
    },
    reading: {
      entry: ({ context }) => context.ports.ask(),
      on: {
        replies: {
          target: 'idle',
          actions: assign(({ context: { rules, labels, register, ports }, event }) => ({
            register: registerAfter(rules, labels, register, event.replies, ports),
          })),
        },
        silence: { actions: ({ context }) => context.ports.ask() },
        cancel: 'idle',
      },
    },
    dead: { type: 'final' },
  },
});

/** The same machine, for a process with many particles, where interpreting it would take a third of the time or more. */
export const table = tabulate<Context, Event>(machine);

export type Logic = typeof machine | typeof table;

/** What a host needs of a particle's actor. */
export interface Particle {
  readonly logic: Logic;
  send(event: Event): void;
  getSnapshot(): { status: string; value: unknown; context: Context; error: unknown };
}

/**
 * A parent for the particles of one process, which holds nothing. Without one, each actor would build its own xstate
 * system, which takes as much memory again as the actor, and would throw its rules' errors where no one can catch them.
 */
export function startParent(): AnyActorRef {
  return createActor(fromTransition(() => null, null)).start();
}

export function startParticle(logic: Logic, input: Context, parent?: AnyActorRef): Particle {
  return createActor(logic, { input, parent }).start();
}
