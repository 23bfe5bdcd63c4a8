import type { Coordinator } from '../../coordinator/coordinator.js';
import type { Name } from '../../graph/name.js';
import { roomOf } from '../../graph/room.js';
import type { Happening } from '../../swarm/events.js';
import { EVENTS_FORMAT, type Controls, type Frame, type Message, type News } from '../recording/frames.js';
import { Recorder } from '../recording/recorder.js';
import { pointOf, Timeline } from '../recording/timeline.js';
import { Subscribers, type Client } from './subscribers.js';

const TICK_MS = 50;
const HEARTBEAT_MS = 2000;
const MAX_CLIENTS = 200;
const RECOVERIES_SENT = 20;
/** The past of a swarm this small is kept for late visitors. A larger one is not listened to until someone watches. */
const MAX_REMEMBERED = 2000;
const HISTORY_ROWS = 30_000;
const MAX_MARKED = 10_000;
/** For a swarm that never stops, so many steps of each tick have a frame each. */
const FRAMES_A_TICK = 10;

/** `/api/events`: what has changed, at most once a tick. */
export class Feed {
  private readonly subscribers = new Subscribers();
  private readonly history: Timeline | null;
  private recorder: Recorder | null = null;
  private unsent: Frame[] = [];
  private ticker: ReturnType<typeof setInterval> | undefined;
  private told = { gist: '', ms: 0 };

  constructor(private readonly coordinator: Coordinator) {
    this.history = coordinator.execution.swarm.size <= MAX_REMEMBERED ? new Timeline(HISTORY_ROWS) : null;
    if (this.history) this.listen();
  }

  /** Starts telling a client, and says whether there was room for it. */
  join(client: Client): boolean {
    if (this.subscribers.size >= MAX_CLIENTS) return false;
    this.ticker ??= setInterval(() => {
      try {
        this.tick();
      } catch (error) {
        // A user's algorithm has failed while it was being shown.
        clearInterval(this.ticker);
        this.coordinator.fail(error);
      }
    }, TICK_MS);
    this.subscribers.add(client, performance.now());
    return true;
  }

  leave(client: Client): void {
    this.subscribers.delete(client);
    if (this.subscribers.size > 0) return;
    clearInterval(this.ticker);
    this.ticker = undefined;
    this.rest();
  }

  private listen(): Recorder {
    const { execution } = this.coordinator;
    const onFrame = (frame: Frame): void => {
      this.history?.append(frame);
      if (this.subscribers.size > 0) this.unsent.push(frame);
    };
    const { activations, moves } = execution.counts;
    const { program, shape } = execution.swarm;
    this.recorder = new Recorder(program, roomOf(shape), onFrame, activations, moves);
    const t = execution.now();
    for (const happening of recap(this.coordinator)) this.recorder.observe({ t, ...happening });
    execution.observers.add(this.recorder.observe);
    return this.recorder;
  }

  /** No one is there, or no one is reading. */
  private rest(): void {
    this.unsent = [];
    if (this.history || !this.recorder) return;
    this.coordinator.execution.observers.delete(this.recorder.observe);
    this.recorder = null;
  }

  private tick(): void {
    const ms = performance.now();
    if (!this.subscribers.review(ms)) return this.rest();
    const { coordinator, history } = this;
    const { execution } = coordinator;
    const recorder = this.recorder ?? this.listen();
    recorder.cut();
    if (execution.legitimacy) recorder.extraFrames = FRAMES_A_TICK;
    const frames = this.unsent.splice(0);
    const status = coordinator.status(RECOVERIES_SENT);
    let controls: Controls | undefined;
    const encode = (news: News): string => {
      controls ??= controlsOf(coordinator);
      return JSON.stringify({ format: EVENTS_FORMAT, status, controls, ...news } satisfies Message);
    };
    const sync = (): string => {
      const frames = history?.frames ?? [recorder.snapshot()];
      const points = history?.points ?? frames.map(pointOf);
      return encode({ type: 'sync', algorithm: recorder.algorithm, ...recorder.room, points, frames });
    };

    const gist = [execution.epoch, status.activations, status.hosts, status.explanation].join();
    const isNews = frames.length > 0 || gist !== this.told.gist || ms > this.told.ms + HEARTBEAT_MS;
    if (isNews) this.told = { gist, ms };
    this.subscribers.tell(ms, isNews ? () => encode({ type: 'update', frames }) : null, sync);
  }
}

function controlsOf({ execution, settings, links, daemon }: Coordinator): Controls {
  const { swarm, activity } = execution;
  const { delay, loss, links: single } = links.state();
  const ready = daemon.held ? activity.ready.list().slice(0, MAX_MARKED) : [];
  return {
    held: daemon.held,
    daemon: settings.daemon.name,
    pace: daemon.wait,
    delay,
    loss,
    links: single.filter((link) => link.loss < 1 && (link.delay !== delay || link.loss !== loss)),
    activable: ready.filter((slot) => swarm.isActivable(slot)).map((slot) => swarm.name(slot)),
  };
}

/** Events that bring a listener from nothing to the swarm as it is now. */
function* recap(coordinator: Coordinator): Generator<Happening> {
  const { execution } = coordinator;
  const { swarm, activity, lifecycle, versions } = execution;
  const name = (slot: number): Name => swarm.name(slot);
  for (const slot of swarm.slots()) {
    yield execution.describe(slot);
    const at = name(slot);
    if (!lifecycle.isUp(slot)) yield { type: 'down', at, cause: lifecycle.downs.get(slot)?.cause ?? 'starting' };
    else yield { type: 'write', at, ticket: versions[slot], register: swarm.register(slot), cause: 'return', up: true };
  }
  yield { type: 'cuts', edges: activity.cuts.map(([a, b]) => [name(a), name(b)]) };
  for (const slot of activity.inFlight.list()) {
    if (swarm.has(slot)) yield { type: 'begin', at: name(slot), ticket: 0, joint: false };
  }
  const { outcome, leader } = coordinator.status(0);
  if (outcome !== 'starting' && outcome !== 'running') yield { type: 'verdict', outcome, leader };
}
