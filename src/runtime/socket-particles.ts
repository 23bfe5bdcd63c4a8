import { HostedParticles } from '../coordinator/hosts/hosted-particles.js';
import type { Hello } from '../coordinator/hosts/hosts.js';
import type { RemoteHost } from '../coordinator/hosts/remote-host.js';
import type { Conditions, Order, Report } from '../transport/messages.js';

/** A rehearsal's messages go through a timer, as delayed ones do, and none is lost. */
const REHEARSAL: Conditions = { delay: '1ms', loss: 0, duplicate: 0, fifo: false, links: [] };
/** A round is given up after this long, as when hosts cannot reach each other. The run itself then says so. */
const ROUND_LIMIT_MS = 3000;

/** Particles in real processes, which add time of their own to every message. */
export class SocketParticles extends HostedParticles {
  /** Whether the run's clock is or may be slowed, which a host must be able to follow. */
  dilated = false;
  /** While a rehearsal lasts, what hears its reports. */
  private listen: ((host: RemoteHost, report: Report) => void) | null = null;

  /**
   * Has up to `count` particles read their neighbours, all at once, and calls off their writes. That opens the sockets
   * and compiles the code, and enters nothing in the execution. Gives, for each round, the wall time that the machinery
   * added to an activation.
   */
  async rehearse(count: number, rounds: number): Promise<number[]> {
    const all = this.execution.swarm.slots();
    const slots = all.filter((_, i) => i % Math.ceil(all.length / count) === 0);
    const overheads = [];
    this.broadcast({ type: 'conditions', conditions: REHEARSAL });
    for (let round = 0, whole = true; round < rounds && whole; round++) {
      const { clock } = this.options;
      const ticket = this.execution.newTicket();
      const available = slots.filter((slot) => this.execution.activity.isAvailable(slot));
      for (const id of available) this.placement.hostOf[id]!.send({ type: 'activate', id, ticket, joint: true });
      const startMs = clock.now();
      let overheadMs = 0;
      whole = await this.gather(available.length, (report) => {
        if (report.type === 'answered') overheadMs += clock.now() - startMs - (report.drawnMs ?? 0);
        return report.type === 'answered';
      });
      for (const id of available) this.cancel(id);
      // The answer to this comes after all that the round caused.
      this.broadcast({ type: 'inspect', ticket, none: true });
      const hosts = this.hosts.those('joined').length;
      await this.gather(hosts, (report) => report.type === 'inspected' && report.last);
      overheads.push(overheadMs / Math.max(1, available.length));
    }
    this.listen = null;
    return overheads;
  }

  override setConditions(conditions: Conditions): void {
    super.setConditions({ ...conditions, dilation: this.options.clock.dilation });
  }

  override objection(hello: Hello): string | null {
    const isOld = hello.algorithm === undefined;
    return (
      super.objection(hello) ?? (isOld && this.dilated ? 'this host is too old to slow its clock for --dilate' : null)
    );
  }

  override heard(host: RemoteHost, report: Report): void {
    if (this.listen && ['answered', 'inspected', 'traffic'].includes(report.type)) this.listen(host, report);
    else super.heard(host, report);
  }

  private broadcast(order: Order): void {
    for (const host of this.hosts.all) host.send(order);
  }

  /** Waits for this many reports that count, and says whether they all came. */
  private gather(count: number, counts: (report: Report) => boolean): Promise<boolean> {
    return new Promise((resolve) => {
      const limit = this.options.clock.afterWall(count > 0 ? ROUND_LIMIT_MS : 0, () => resolve(count === 0));
      this.listen = (_, report) => {
        if (counts(report) && --count === 0) {
          limit.cancel();
          resolve(true);
        }
      };
    });
  }
}
