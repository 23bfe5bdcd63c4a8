/** Which host gets a particle that has none: the one difference between `gouda run` and `gouda coordinator`. */
import { formatCount, plural } from '../../base/quantities.js';
import type { Lifecycle } from '../../swarm/lifecycle.js';
import type { Clock, Timer } from '../../transport/clock.js';
import type { Hosts, Launcher } from './hosts.js';
import type { Placement } from './placement.js';
import type { RemoteHost } from './remote-host.js';

export interface Leases {
  /** Whether particles that are lost may yet come back with no command. */
  readonly mending: boolean;
  /** Finds hosts where it can, and says whether particles may now be placed. */
  provide(starting: boolean): boolean;
  trouble(starting: boolean): string | null;
  joined?(): void;
  /** The host of these particles is gone. */
  orphaned?(slots: number[]): void;
}

type Parts = { hosts: Hosts; placement: Placement; clock: Clock; changed(): void };

/** To hosts that the run starts itself, and starts again when they die. */
export class LaunchedLeases implements Leases {
  /** For each host that died and is yet to be replaced, the particles that it had. */
  private readonly orphans = new Set<number[]>();

  constructor(
    private readonly parts: Parts,
    private readonly lifecycle: Lifecycle,
    private readonly launcher: Launcher,
  ) {}

  get mending(): boolean {
    return this.restarting > 0 || this.parts.hosts.those('silent').some(({ slots }) => [...slots].some(this.isLost));
  }

  provide(starting: boolean): boolean {
    const { hosts, placement } = this.parts;
    const waiting = placement.unhosted('waiting');
    if (waiting.length > 0) {
      const living = hosts.all.size - hosts.those('dying').length;
      const usable = hosts.those('launching', 'late', 'joined').sort((a, b) => a.slots.size - b.slots.size);
      const vacancies = Math.max(this.launcher.limit - living - this.restarting, usable.length > 0 ? 0 : 1);
      const fresh = hosts.launch(Math.min(waiting.length, vacancies));
      placement.deal(waiting, fresh.length > 0 ? fresh : usable.slice(0, 1), () => 1);
    }
    return !starting || hosts.those('launching', 'late').length === 0;
  }

  orphaned(slots: number[]): void {
    const lost = slots.filter(this.isLost);
    if (lost.length === 0 || this.launcher.restartAfterMs === Infinity) return;
    this.orphans.add(lost);
    this.parts.clock.after(this.launcher.restartAfterMs, () => {
      this.orphans.delete(lost);
      for (const slot of lost) this.lifecycle.send(slot, 'revive');
      this.parts.changed();
    });
  }

  trouble(): string | null {
    const { length } = this.parts.hosts.those('late', 'silent');
    return length > 0 ? `Waiting for ${plural(length, 'host')} to answer.` : null;
  }

  private readonly isLost = (slot: number): boolean => this.lifecycle.state(slot) === 'lost';

  /** How many replacements are still to come. The user may have restarted or killed the particles meanwhile. */
  private get restarting(): number {
    return [...this.orphans].filter((slots) => slots.some(this.isLost)).length;
  }
}

/** Longer than a host waits between attempts to join, so that all who hold particles have spoken before any is dealt. */
const QUIET_MS = 1000;

/** To whoever joins. */
export class JoinedLeases implements Leases {
  readonly mending = false;
  private noise: Timer | null = null;

  constructor(private readonly parts: Parts) {}

  provide(starting: boolean): boolean {
    const { placement } = this.parts;
    const roomy = (): RemoteHost[] => [...this.parts.hosts.all].filter(({ room }) => room > 0);
    const waiting = placement.unhosted('waiting');
    if (starting && waiting.length > 0 && (this.noise || this.room < waiting.length)) return false;
    // A lost particle waits for its own host or an empty one. Moving it in with others would hide the failure.
    const spares = roomy().filter(({ slots }) => slots.size === 0);
    placement.deal(placement.unhosted('lost'), spares, ({ room }) => room);
    placement.deal(waiting, roomy(), ({ room }) => room);
    return true;
  }

  joined(): void {
    this.noise?.cancel();
    this.noise = this.parts.clock.afterWall(QUIET_MS, () => {
      this.noise = null;
      this.parts.changed();
    });
  }

  trouble(starting: boolean): string | null {
    const { hosts, placement } = this.parts;
    const missing = placement.unhosted('waiting').length - (starting ? this.room : 0);
    if (missing <= 0) return null;
    const more = Math.ceil(missing / Math.max(1, ...[...hosts.all].map(({ capacity }) => capacity)));
    const start = `Start ${formatCount(more)} more of "gouda particle --join URL"${more > 1 ? ', or fewer with a larger --capacity' : ''}`;
    const scale = starting ? `; under Compose, run "docker compose up --scale particle=${hosts.all.size + more}"` : '';
    return `Waiting for room for ${plural(missing, 'particle')}. ${start}${scale}.`;
  }

  private get room(): number {
    return [...this.parts.hosts.all].reduce((sum, { room }) => sum + room, 0);
  }
}
