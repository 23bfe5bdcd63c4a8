import { appearanceOf, descriptionOf, styleOf, type Appearance, type Description } from '../../figure/appearance.js';
import { Marks } from '../../figure/marks.js';
import type { Name } from '../../graph/name.js';
import { orientationOfEntry, type Orientation } from '../../graph/orientation.js';
import { shapeFor, type Room } from '../../graph/room.js';
import type { Register } from '../../particle/register.js';
import { meetsGoal, type Program } from '../../program/program.js';
import { Activity } from '../../swarm/activity.js';
import type { SwarmEvent } from '../../swarm/events.js';
import { Swarm } from '../../swarm/swarm.js';
import { isDown, MAX_DRAWN, type Frame, type Point, type Row, type State } from './frames.js';
import { MAX_FRAMES } from './timeline.js';

const MAX_FAULT_CHARACTERS = 200;

/**
 * Folds a run's events into frames: one a move at first, then ever fewer, and one at each fault and verdict.
 * An event only notes what it changed. The work is done when a frame is cut, and only on what changed.
 */
export class Recorder {
  readonly algorithm: Description;
  /** So many of the next steps with a move each get a frame, however long the run has been. */
  extraFrames = 0;
  private readonly marks: Marks;
  private readonly look: Appearance;
  /** Only if the style plots who is activable. Here a particle that is down counts too. */
  private readonly mirror: { swarm: Swarm; activity: Activity } | null;
  private readonly orientations: Orientation[] = [];
  private readonly states: State[] = [];
  private readonly registers: Register[] = [];
  /** By id, as last put in a frame. */
  private readonly rows: Row[] = [];
  private readonly changed = new Set<number>();
  private readonly words: Int32Array;
  private drawn = true;
  private cuts: [Name, Name][] = [];
  private cutsChanged = false;
  private last: Point | null = null;
  private t = 0;
  private fault: string | undefined;
  private verdict: Point['verdict'];
  /** Whether something other than an activation has changed the swarm since the last frame. */
  private disturbed = false;
  private moved = false;
  private dueMoves = 0;
  private readonly firstMoves: number;
  private readonly joint = new Set<number>();
  /** Whether only some of a joint step's writes are in, so that the swarm never really looked like this. */
  private torn = false;
  /** Whether a move has been made since the verdict was last found to stand. */
  private verdictInDoubt = false;

  /** `step` and `moves` are those done before it began to listen. */
  constructor(
    private readonly program: Program,
    private readonly whole: Room,
    private readonly onFrame: (frame: Frame) => void,
    private step = 0,
    private moves = 0,
  ) {
    this.algorithm = descriptionOf(program);
    const style = styleOf(this.algorithm);
    this.marks = new Marks(style, shapeFor(whole));
    this.look = appearanceOf(program);
    this.mirror = style.series.some(({ key }) => key === 'activable') ? mirrorOf(program, whole) : null;
    this.words = new Int32Array(program.codec.words);

    this.firstMoves = moves;
  }

  /** A graph that is too large to draw is left out. */
  get room(): Room {
    return this.drawn ? this.whole : { capacity: this.whole.capacity };
  }

  readonly observe = (event: SwarmEvent): void => {
    const startsSomething = event.type === 'fault' || event.type === 'verdict' || event.type === 'begin';
    if (startsSomething && (this.disturbed || event.type === 'fault')) this.cut();
    this.t = event.t;
    if (event.type === 'fault') {
      const earlier = this.fault === undefined ? '' : `${this.fault}; `;
      this.fault = (earlier + event.command).slice(0, MAX_FAULT_CHARACTERS);
      this.disturb();
    } else if (event.type === 'verdict') {
      this.verdict = { outcome: event.outcome, leader: event.leader };
      this.disturbed = true;
      this.cut(true);
    } else if (event.type === 'cuts') {
      this.cuts = event.edges;
      this.cutsChanged = this.drawn;
      this.disturb();
    } else this.apply(event, this.marks.shape.include(event.at));
  };

  /** Makes a frame, if anything has changed. Unless forced, it does not in the middle of a joint step. */
  cut(force = false): void {
    if (this.torn && !force) return;
    const particles = this.takeRows();
    if (particles.length === 0 && !this.disturbed && !this.moved) return;
    const { step, moves, t, fault, verdict } = this;
    this.mirror?.activity.refresh();
    const counts = { ...this.marks.count(), ...(this.mirror && { activable: this.mirror.activity.activable }) };
    const legitimacy = this.program.silent ? null : { legitimate: this.isLegitimate() };
    this.last = { serial: (this.last?.serial ?? -1) + 1, step, moves, t, ...counts, ...legitimacy, fault, verdict };
    const cuts = this.cutsChanged ? this.cuts : undefined;
    this.fault = undefined;
    this.disturbed = this.moved = this.cutsChanged = false;
    this.dueMoves = moves + Math.max(1, 2 ** Math.floor(Math.log2((2 * (moves - this.firstMoves)) / MAX_FRAMES)));
    this.onFrame({ ...this.last, particles, cuts });
  }

  /** The last frame, with every particle in it. */
  snapshot(): Frame {
    return { ...this.last!, particles: this.rows.slice(), cuts: this.drawn ? this.cuts : [] };
  }

  private apply(event: Extract<SwarmEvent, { at: Name }>, id: number): void {
    const state = this.states[id];
    switch (event.type) {
      case 'begin':
        if (event.joint) this.joint.add(id);
        return this.update(id, state === 'idle' ? 'reading' : state);
      case 'abandon':
        return this.land(id, false);
      case 'activation':
        this.step = event.step;
        if (event.moved) {
          this.moves++;
          this.moved = true;
          this.verdictInDoubt = this.verdict?.outcome === 'stabilised';
          if (!this.verdictInDoubt) this.verdict = undefined;
          this.update(id, state, event.wrote);
        }
        return this.land(id, event.moved);
      case 'particle':
        if (id >= MAX_DRAWN && !this.last) this.stopDrawing();
        this.orientations[id] = orientationOfEntry(event);
        this.mirror?.swarm.put(event.at, this.orientations[id]);
        this.update(id, state === undefined || state === 'removed' ? 'starting' : state, event.register);
        break;
      case 'write':
        this.update(id, event.up && state !== 'reading' ? 'idle' : state, event.register);
        break;
      case 'down':
        this.update(id, event.cause);
        break;
      case 'remove':
        this.update(id, 'removed');
        this.mirror?.swarm.remove(id);
        this.mirror?.activity.touch(id);
        break;
      case 'unconfirmed':
        break;
    }
    this.disturb();
  }

  private land(id: number, moved: boolean): void {
    if (this.states[id] === 'reading') this.update(id, 'idle');
    if (this.joint.size > 0 && this.joint.delete(id)) this.torn = this.joint.size > 0 && (this.torn || moved);
    if (this.torn) return;
    if (this.verdictInDoubt) this.reviewVerdict();
    if (this.moved && (this.moves >= this.dueMoves || this.extraFrames-- > 0)) this.cut();
  }

  /** A relapse ends `stabilised`, and has a frame of its own. Short of that, the leader may change. */
  private reviewVerdict(): void {
    this.verdictInDoubt = false;
    if (!this.verdict) return;
    const judgement = this.mirror!.swarm.judge();
    this.verdict = meetsGoal(judgement) ? { ...this.verdict, leader: judgement.leaders?.[0] ?? null } : undefined;
    if (!this.verdict) this.cut();
  }

  private isLegitimate(): boolean {
    if (this.cuts.length > 0 || this.states.some(isDown)) return false;
    // Until its step ends, the swarm counts as what it was before.
    if (this.torn) return this.last?.legitimate ?? false;
    return this.verdict?.outcome === 'stabilised' || meetsGoal(this.mirror!.swarm.judge());
  }

  private update(id: number, state: State, register?: Register): void {
    const { marks, words } = this;
    if (register) {
      const { out, face } = this.look(this.program.codec.decode(register, words), 0, this.orientations[id]);
      marks.set(id, state !== 'removed', out, face);
      this.mirror?.swarm.store(id, words);
      this.mirror?.activity.touch(id);
    } else if (state === 'removed') marks.set(id, false, marks.out[id]);
    this.states[id] = state;
    if (!this.drawn) return;
    if (register) this.registers[id] = register;
    this.changed.add(id);
  }

  private disturb(): void {
    this.disturbed = true;
    this.verdict = undefined;
  }

  private stopDrawing(): void {
    this.drawn = false;
    this.registers.length = 0;
    this.changed.clear();
  }

  private takeRows(): Row[] {
    const { marks, rows, states, registers, orientations } = this;
    const taken: Row[] = [];
    for (const id of this.changed) {
      const [, , , state, , orientation, register] = rows[id] ?? [];
      if (state === states[id] && orientation === orientations[id] && register === registers[id]) continue;
      const name = marks.shape.name(id);
      const [q, r] = typeof name === 'string' ? [0, 0] : name;
      const row = [id, q, r, states[id], marks.out[id], orientations[id], registers[id]] as const;
      taken.push((rows[id] = marks.faces[id] ? [...row, marks.faces[id]] : row));
    }
    this.changed.clear();
    return taken;
  }
}

function mirrorOf(program: Program, room: Room): { swarm: Swarm; activity: Activity } {
  const swarm = new Swarm(program, shapeFor(room), []);
  const allUp = {
    get up() {
      return swarm.size;
    },
    isUp: (slot: number) => swarm.has(slot),
  };
  return { swarm, activity: new Activity(swarm, allUp, false) };
}
