import type { Name } from '../../graph/name.js';
import type { Execution } from '../../swarm/execution.js';
import { LinkSettings, type NetworkSettings } from '../../transport/link-settings.js';
import type { Conditions } from '../../transport/messages.js';
import { shortestMsOf, unitMsOf, type Wait } from '../durations.js';
import type { Particles } from '../particles.js';

/** The conditions in force, with single links given by the names of their ends. */
export type NetworkState = Omit<Conditions, 'links'> & {
  links: { from: Name; to: Name; delay: string; loss: number }[];
};

/** The network's settings, and what they mean for this swarm. */
export class Links extends LinkSettings {
  /** The scale of the swarm's time. */
  unitMs = 1;

  constructor(
    settings: NetworkSettings,
    private readonly execution: Execution,
    private readonly particles: Particles,
  ) {
    super(settings);
  }

  partition(side: Set<number>): void {
    for (const slot of side)
      for (const other of this.execution.swarm.neighbours(slot)) if (!side.has(other)) this.cut(slot, other);
  }

  /** Tells the hosts how the links are, and the execution which of them are dead. */
  apply(): void {
    const { execution } = this;
    const dead = this.deadEdges();
    this.unitMs = unitMsOf(this.swarm.delay.meanMs, this.linksMs());
    this.particles.setConditions(this.conditions());
    if (dead.length > 0 || execution.activity.cuts.length > 0) execution.cut(dead);
  }

  /** The shortest duration that the links as they are, and this wait, ask for. */
  shortestMs(wait: Wait): number {
    return shortestMsOf(wait, this.swarm.delay.meanMs, this.linksMs());
  }

  state(): NetworkState {
    const { shape } = this.execution.swarm;
    const { links, ...swarm } = this.conditions();
    return {
      ...swarm,
      links: links.map((link) => ({ ...link, from: shape.name(link.from), to: shape.name(link.to) })),
    };
  }

  private linksMs(): number[] {
    return [...this.exceptions.values()].flatMap(({ delay }) => delay?.meanMs ?? []);
  }

  /** The edges over which no read can finish. A read needs both directions. */
  private deadEdges(): [number, number][] {
    const { swarm } = this.execution;
    const suspects = this.outage ? swarm.slots() : [...this.exceptions.values()].flatMap((e) => [e.from, e.to]);
    return [...new Set(suspects)]
      .filter((slot) => swarm.has(slot))
      .flatMap((a) => swarm.neighbours(a).map((b): [number, number] => [a, b]))
      .filter(([a, b]) => a < b && (this.loss(a, b) === 1 || this.loss(b, a) === 1));
  }
}
