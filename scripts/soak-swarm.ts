/** A swarm of real processes under the soak: starting them, waiting for their verdicts, and checking those. */
import assert from 'node:assert/strict';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import type { stateOf } from '../src/api/state.js';
import { Reply, type Read } from '../src/transport/messages.js';
import { SocketLink } from '../src/transport/socket-link.js';
import { client, until } from '../test/support/client.js';
import { audit } from './soak-audit.js';
import type { Workload } from './soak-workloads.js';

export type State = ReturnType<typeof stateOf>;
export type Probe = { heapBytes: number; timers: number };

const SIZE = 7;
const SCENARIO = ['--delay', 'exp:2ms', '--seed', '1'];
const PROBE = `--import=${new URL('soak-probe.js', import.meta.url).href}`;

/** Every process that the soak started and that has yet to end. Those of `gouda run` end with it. */
const children = new Set<ChildProcess>();
process.on('exit', () => children.forEach((child) => child.kill('SIGKILL')));

export class SoakedSwarm {
  coordinator!: ChildProcess;
  state!: State;
  kills = 0;
  /** The verdicts of success that were logged, that the audits of the traces saw, and that the hosts bore out. */
  readonly verdicts = { logged: 0, audited: 0, read: 0 };
  /** The latest lines that any of its processes logged. */
  readonly log: string[] = [];
  private api!: ReturnType<typeof client>;
  private port = 0;
  /** Goes up at every line of a log, since only then is the state worth fetching again. */
  private news = 0;
  private readonly probes = new Map<number, Probe>();

  /** `joined` makes it a `gouda coordinator` with hosts started by hand, and not a `gouda run`. */
  constructor(
    readonly workload: Workload,
    readonly joined: boolean,
    private readonly trace: string,
  ) {}

  /** The process of the particle that is never killed. */
  get elder(): number {
    return this.state.particles.find(({ at }) => String(at) === this.workload.elder)!.pid!;
  }

  async start(): Promise<void> {
    this.port = await quietPort();
    this.api = client(`http://127.0.0.1:${this.port}`);
    await this.startCoordinator();
    if (this.joined) for (let i = 0; i < SIZE; i++) this.startHost();
    await this.verdict();
  }

  async startCoordinator(): Promise<void> {
    const command = this.joined ? ['coordinator'] : ['run', '--restart-after', '50ms'];
    this.coordinator = this.gouda([
      ...command,
      ...SCENARIO,
      ...['--algorithm', this.workload.algorithm, ...this.workload.options],
      '--json',
      '--trace',
      this.trace,
      '--serve',
      `${this.port}`,
    ]);
    await until(async () => (await fetch(`${this.api.url}/healthz`)).ok);
  }

  /** Kills the coordinator, replays all that it recorded, and judges each verdict there on the registers of that moment. */
  async killCoordinator(): Promise<void> {
    this.kills++;
    this.coordinator.kill('SIGKILL');
    await once(this.coordinator, 'exit');
    this.verdicts.audited += await audit(this.trace, this.workload);
    rmSync(this.trace);
  }

  /** Does what a supervisor would when a host has died. `gouda run` is its own. */
  startHost(): void {
    if (this.joined) this.gouda(['particle', '--join', this.api.url]);
  }

  async command(command: string): Promise<void> {
    const { code, body } = await this.api.command(command);
    if (code !== 200) assert.fail(`"${command}" was refused: ${JSON.stringify(body)}`);
  }

  look(): Promise<State> {
    return this.api.state();
  }

  /** Waits for a state that `accepts`. */
  reach(accepts: (state: State) => boolean): Promise<State> {
    let seen = -1;
    return until(async () => {
      if (seen === this.news) return null;
      const { news } = this;
      const state = await this.look();
      seen = news;
      return accepts(state) && state;
    });
  }

  /** Waits for a verdict without the processes in `dead`, and checks it against what the hosts themselves hold. */
  async verdict(...dead: number[]): Promise<State> {
    const hasVerdict = ({ outcome, particles }: State): boolean =>
      !/starting|running|blocked/.test(outcome) && !particles.some(({ pid }) => dead.includes(pid!));
    let state = await this.reach(hasVerdict);
    // A swarm that never stops is held while its hosts are read.
    const isMoving = state.outcome === 'stabilised';
    if (isMoving) state = await this.command('hold').then(() => this.reach(hasVerdict));
    assert.equal(state.outcome, this.workload.outcome);
    this.workload.judge(state, state.leader);
    const held = await Promise.all(state.particles.map(({ endpoint }, id) => readRegister(endpoint!, id)));
    assert.deepEqual(held, registersOf(state), 'the hosts hold other registers than the verdict was given on');
    assert.equal(new Set(state.particles.map(({ pid }) => pid)).size, SIZE);
    this.verdicts.read++;
    if (isMoving) await this.command('resume');
    return (this.state = state);
  }

  async probe(pid: number): Promise<Probe> {
    this.probes.delete(pid);
    process.kill(pid, 'SIGUSR2');
    return until(() => this.probes.get(pid));
  }

  /** The timers on the coordinator's own clock, which all hang on one of Node's. */
  async clockTimers(): Promise<number> {
    return Number(/^gouda_timers (\d+)/m.exec(await (await fetch(`${this.api.url}/metrics`)).text())![1]);
  }

  private gouda(args: string[]): ChildProcess {
    const env = { ...process.env, NODE_OPTIONS: PROBE };
    const child = spawn(process.execPath, ['dist/gouda.js', ...args], { env, stdio: ['ignore', 'ignore', 'pipe'] });
    children.add(child.on('exit', () => children.delete(child)));
    createInterface(child.stderr).on('line', (line) => {
      this.news++;
      if (this.log.push(line) > 60) this.log.shift();
      if (/"outcome":"(elected|stabilised)".*"msg":"verdict"/.test(line)) this.verdicts.logged++;
      if (line.startsWith('{"probed"')) this.probes.set(JSON.parse(line).probed, JSON.parse(line));
    });
    return child;
  }
}

export const registersOf = ({ particles }: State): string[] => particles.map(({ register }) => register);

/** Reads a particle as its neighbours do, so with no word from the coordinator. */
function readRegister(endpoint: string, id: number): Promise<string> {
  const link = SocketLink.dial<Read, Reply>(endpoint, Reply, undefined);
  link.send({ type: 'read', from: id, to: id, tag: 0, port: 0, sentMs: 0, outMs: 0 });
  const limit = setTimeout(() => link.close(), 20_000);
  return new Promise<string>((resolve, reject) => {
    link.onMessage = ({ register }) => resolve(register);
    link.onClose = ({ reason }) => reject(new Error(`${endpoint} does not answer after a verdict: ${reason}`));
  }).finally(() => (clearTimeout(limit), link.close()));
}

/** A free port below those that the system hands out, so that no one is given it while the coordinator is dead. */
async function quietPort(): Promise<number> {
  for (let tries = 1; ; tries++) {
    const port = 20_000 + Math.floor(Math.random() * 10_000);
    const server = createServer().listen(port, '127.0.0.1');
    try {
      await once(server, 'listening');
      await once(server.close(), 'close');
      return port;
    } catch (error) {
      if (tries === 20) throw error;
    }
  }
}
