// The baselines, in plain JavaScript so that no loader is timed with them: `node baseline.js KIND`.
import { fork } from 'node:child_process';
import { once } from 'node:events';

const ROUND_TRIPS = 250_000;
const SOCKETS = 64;
const ACTIVATIONS = 100_000;
const EVENTS_AN_ACTIVATION = 8;

const baselines = {
  /** Loads the three libraries, and prints its peak memory in MB. */
  async imports() {
    await Promise.all([import('ws'), import('xstate'), import('pino')]);
    return (process.resourceUsage().maxRSS * 1024) / 1e6;
  },

  async echo() {
    const { WebSocketServer } = await import('ws');
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () => process.send(server.address().port));
    server.on('connection', (socket) => socket.on('message', (data) => socket.send(data)));
    await once(process, 'disconnect');
  },

  /** Prints the seconds that the round trips took, once the sockets were open. */
  async sockets() {
    const { WebSocket } = await import('ws');
    const [port] = await once(fork(import.meta.filename, ['echo']), 'message');
    const sockets = Array.from({ length: SOCKETS }, () => new WebSocket(`ws://127.0.0.1:${port}`));
    await Promise.all(sockets.map((socket) => once(socket, 'open')));
    const start = process.uptime();
    let [sent, answered] = [0, 0];
    await new Promise((resolve) => {
      for (const socket of sockets) {
        const send = () => sent++ < ROUND_TRIPS && socket.send('read');
        socket.on('message', () => (++answered === ROUND_TRIPS ? resolve() : send()));
        send();
      }
    });
    return process.uptime() - start;
  },

  /** Prints the activations a second of an actor that does nothing but take events. */
  async actor() {
    const { assign, createActor, createMachine } = await import('xstate');
    const count = assign({ replies: ({ context }) => context.replies + 1 });
    const states = {
      idle: { on: { activate: 'reading' } },
      reading: { on: { reply: { actions: count }, write: 'idle' } },
    };
    const actor = createActor(createMachine({ context: { replies: 0 }, initial: 'idle', states })).start();
    const start = process.uptime();
    for (let i = 0; i < ACTIVATIONS; i++) {
      actor.send({ type: 'activate' });
      for (let reply = 0; reply < EVENTS_AN_ACTIVATION - 2; reply++) actor.send({ type: 'reply' });
      actor.send({ type: 'write' });
    }
    return ACTIVATIONS / (process.uptime() - start);
  },
};

process.stdout.write(`${(await baselines[process.argv[2]]()) ?? ''}`, () => process.exit(0));
