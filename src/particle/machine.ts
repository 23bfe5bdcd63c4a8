import { assign, createActor, setup, type Actor } from 'xstate';
import { registerAfter, type Replies } from './activation.js';
import type { Labels, Register } from './register.js';

/** How often a read is sent again before the activation ends with no write. */
export const MAX_RETRIES = 15;

/** A particle's only way to the world. */
export interface Ports {
  /** Asks every neighbour that has not yet answered in this activation. `replies` or `silence` follows. */
  ask(): void;
}

interface Context {
  /** The only memory that lasts from one activation to the next. */
  register: Register;
  /** What it senses: which ports are occupied, and each neighbour's label for the edge. */
  labels: Labels;
  ports: Ports;
  /** Zero between activations. */
  retries: number;
}

type Event =
  | { type: 'activate' }
  | { type: 'replies'; replies: Replies }
  | { type: 'silence' }
  | { type: 'cancel' }
  | { type: 'sense'; labels: Labels }
  | { type: 'corrupt'; register: Register };

const types: { context?: Context; events?: Event; input?: Omit<Context, 'retries'> } = {};

/** A read is answered from the machine's snapshot, so it is answered in every state. */
const machine = setup({ types }).createMachine({
  id: 'particle',
  context: ({ input }) => ({ ...input, retries: 0 }),
  initial: 'idle',
  on: { corrupt: { actions: assign({ register: ({ event }) => event.register }) } },
  states: {
    idle: {
      on: {
        activate: 'reading',
        sense: { actions: assign({ labels: ({ event }) => event.labels }) },
      },
    },
    reading: {
      entry: ({ context }) => context.ports.ask(),
      on: {
        replies: {
          target: 'idle',
          actions: assign(({ context, event }) => ({
            register: registerAfter(context.labels, event.replies),
            retries: 0,
          })),
        },
        silence: [
          {
            guard: ({ context }) => context.retries < MAX_RETRIES,
            actions: [assign({ retries: ({ context }) => context.retries + 1 }), ({ context }) => context.ports.ask()],
          },
          { target: 'idle', actions: assign({ retries: 0 }) },
        ],
        cancel: { target: 'idle', actions: assign({ retries: 0 }) },
      },
    },
  },
});

export type Particle = Actor<typeof machine>;

export function startParticle(register: Register, labels: Labels, ports: Ports): Particle {
  return createActor(machine, { input: { register, labels, ports } }).start();
}
