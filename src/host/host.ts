import { AlgorithmError } from '../base/errors.js';
import { machine, startParent, table, type Logic } from '../particle/machine.js';
import { MAX_PORTS } from '../particle/masks.js';
import type { Rules } from '../particle/rules.js';
import type { Clock } from '../transport/clock.js';
import type { Link } from '../transport/link.js';
import { MAX_TEXT, type Memo, type Only, type Order, type Report } from '../transport/messages.js';
import { HostedParticle, type HostContext, type Wiring } from './hosted-particle.js';
import { IdMap } from './id-map.js';
import { Inboxes } from './inboxes.js';
import { Router, type Dial } from './router.js';

export { startParent };

export type Identity = Omit<Only<Report, 'hello'>, 'type' | 'memo' | 'algorithm' | 'graphs'>;

type Welcome = Only<Order, 'welcome'>;

/** The algorithm that a host was started with. */
interface HostedAlgorithm extends Rules {
  name: string;
  fingerprint: string | null;
  on(setting: NonNullable<Welcome['setting']> & Pick<Welcome, 'ids' | 'parameters'>): Rules;
  readonly layout: { setting: NonNullable<Welcome['setting']> };
}

const REGISTERS_A_MESSAGE = 500;
/** Most particles of a large swarm have all their neighbours in their own host, and share this. */
const ALL_HERE = new Array<null>(MAX_PORTS).fill(null);

/** Houses particles and carries out the coordinator's orders. They live on when the coordinator is gone. */
export class Host implements HostContext {
  readonly router: Router;
  readonly inboxes = new Inboxes();
  readonly parent: HostContext['parent'];
  rules: Rules;
  detail = false;
  seed = 0;
  /** Hears of each activation that reaches its write. */
  onActivation: ((wiring: Wiring, register: string) => void) | null = null;
  private readonly particles = new IdMap<HostedParticle>();
  private coordinator: Link<Report, Order> | null = null;
  private memo: Memo | null = null;
  private readonly hasProcess: boolean;
  private trafficDue = false;

  /** `die` ends the host's process, as a crash would. Hosts that share a process are given one `parent`. */
  constructor(
    private readonly algorithm: HostedAlgorithm,
    clock: Clock,
    dial: Dial,
    private readonly die: () => void,
    parent?: HostContext['parent'],
  ) {
    this.rules = algorithm;
    this.hasProcess = !parent;
    this.parent = parent ?? startParent();
    this.router = new Router(clock, dial, this.particles, () => this.noteTraffic());
  }

  /** A particle that has a process to itself runs on xstate's own interpreter. */
  get logic(): Logic {
    return this.hasProcess && this.particles.size === 1 ? machine : table;
  }

  /** Introduces itself on a new link, and claims the particles that it already houses. */
  join(link: Link<Report, Order>, identity: Identity): void {
    this.coordinator = link;
    link.listen((order) => this.coordinator === link && this.obey(order));
    for (const [id, { wiring }] of this.particles) link.send({ type: 'claim', id, lease: wiring.lease });
    const { name, fingerprint } = this.algorithm;
    link.send({ type: 'hello', ...identity, memo: this.memo, graphs: true, algorithm: { name, fingerprint } });
  }

  /** The link to the coordinator is lost. Nothing may be written that it would not hear of. */
  leave(): void {
    this.coordinator = null;
    for (const particle of this.particles.values()) particle.cancel();
  }

  stop(): void {
    this.coordinator?.close();
    this.leave();
    for (const particle of this.particles.values()) particle.die();
    this.particles.clear();
    this.router.close();
  }

  report(report: Report): void {
    if (report.type === 'done') {
      this.noteTraffic();
      this.onActivation?.(this.particles.get(report.id)!.wiring, report.register);
    }
    this.coordinator?.send(report);
  }

  /** An algorithm's fault ends the run. Were it to end this process, the host would be started again for ever. */
  fail(error: unknown): void {
    if (!(error instanceof AlgorithmError)) throw error;
    this.report({ type: 'failed', message: error.message.slice(0, MAX_TEXT) });
  }

  /** Traffic is reported as it happens, so that it is counted even if this host dies or the run ends early. */
  private noteTraffic(): void {
    if (this.trafficDue) return;
    this.trafficDue = true;
    this.router.clock.defer(this.reportTraffic);
  }

  private readonly reportTraffic = (): void => {
    this.trafficDue = false;
    this.report(this.router.takeTraffic());
  };

  private obey(order: Order): void {
    const particle = 'id' in order ? this.particles.get(order.id) : undefined;
    switch (order.type) {
      case 'activate':
        return particle?.activate(order.ticket, order.joint, order.draw);
      case 'commit':
        return particle?.commit();
      case 'cancel':
        return particle?.cancel();
      case 'write':
        return particle?.write(order.ticket, order.register);
      case 'house':
        return this.house(order, particle);
      case 'freeze':
        particle?.freeze();
        return this.report({ type: 'frozen', id: order.id });
      case 'drop':
        particle?.die();
        this.particles.delete(order.id);
        return;
      case 'welcome':
        return this.welcome(order);
      case 'conditions':
        this.router.network.configure(order.conditions);
        return this.particles.forEach((one) => one.reconsider());
      case 'memo':
        this.memo = order.memo;
        return;
      case 'inspect':
        return this.inspect(order.ticket, order.none ? [] : [...this.particles.values()]);
      case 'refuse':
        return this.coordinator?.refused(order.reason);
      case 'die':
        return this.die();
    }
  }

  private welcome({ seed, number, detail, setting = this.algorithm.layout.setting, ids, parameters }: Welcome): void {
    [this.seed, this.detail] = [seed, detail];
    this.rules = this.algorithm.on({ ...setting, ids, parameters });
    this.router.network.seed(seed, number);
  }

  private house(wiring: Wiring, particle: HostedParticle | undefined): void {
    if (wiring.endpoints.every((endpoint) => endpoint === null)) wiring.endpoints = ALL_HERE;
    if (particle) particle.rewire(wiring);
    else this.particles.set(wiring.id, new HostedParticle(this, wiring));
    // Connecting now keeps the handshake out of the first activation, and so out of the measured delay.
    for (const endpoint of wiring.endpoints) if (endpoint !== null) this.router.connect(endpoint);
  }

  private inspect(ticket: number, particles: HostedParticle[]): void {
    this.reportTraffic();
    do {
      const some = particles.splice(-REGISTERS_A_MESSAGE);
      const ids = some.map(({ wiring }) => wiring.id);
      const registers = some.map(({ register }) => register);
      this.report({ type: 'inspected', ticket, ids, registers, last: particles.length === 0 });
    } while (particles.length > 0);
  }
}
