import { InputError } from '../../base/errors.js';
import { formatCount, plural } from '../../base/quantities.js';
import type { Coordinator } from '../../coordinator/coordinator.js';
import type { Configuration } from '../../graph/configuration.js';
import type { Name } from '../../graph/name.js';
import { isSameOrientation } from '../../graph/orientation.js';
import { orientationIn } from '../../graph/subshape.js';
import { wordOf } from '../../graph/quoted-names.js';
import { setCommand } from '../../program/assignments.js';
import type { Layout } from '../../program/register-layout.js';
import { isViewOutdated } from '../../program/views.js';
import type { SwarmEvent } from '../../swarm/events.js';
import type { Swarm } from '../../swarm/swarm.js';
import { ScenarioBuilder } from './scenario-builder.js';
import { scenarioText } from './scenario-text.js';

/** These keep the file within what `gouda run` reads. */
const MAX_PARTICLES = 2000;
const MAX_FAULTS = 10_000;
const MAX_BYTES = 2 ** 19;
/** A longer stretch of the daemon's own moves is given by its result. */
const MAX_STRETCH = 300;

function hasOutdatedView(swarm: Swarm, slot: number): boolean {
  return swarm.program.layout.hasView && isViewOutdated(swarm.labels[slot] as number, swarm.readsOf(slot));
}

function constantsIn({ variables }: Configuration, layout: Layout): Configuration['variables'] {
  if (layout.constantMask === 0) return undefined;
  return variables!.map((all) => Object.fromEntries(Object.entries(all!).filter(([name]) => layout.constant(name))));
}

/**
 * Keeps a live run as a scenario that ends where the run now is. It starts just before the first fault or step by hand.
 * Each command is repeated, and each move becomes a `step`. What that cannot repeat, such as a stale read, a joint step
 * or a crash, shows as a difference from the real swarm, and is made good by further commands.
 */
export class ScenarioRecorder {
  private builder: ScenarioBuilder | null = null;
  /** The particles that have moved since the last command. Null if they were too many. */
  private moves: Name[] | null = [];
  private freeMoves = 0;
  private refusal: string | null = null;

  constructor(private readonly coordinator: Coordinator) {
    const { swarm, observers } = coordinator.execution;
    if (swarm.size <= MAX_PARTICLES) observers.add(this.observe);
    else this.refusal = `a scenario holds up to ${plural(MAX_PARTICLES, 'particle')}`;
  }

  scenario(): string {
    const refuse = (why: string): InputError => new InputError(`${why}; download the configuration instead`);
    if (!this.coordinator.started) throw new InputError('the swarm is still starting');
    if (this.refusal !== null) throw refuse(this.refusal);
    const text = scenarioText(this.coordinator, this.catchUp());
    if (new TextEncoder().encode(text).length > MAX_BYTES) throw refuse('this is too much for a scenario file');
    return text;
  }

  private readonly observe = (event: SwarmEvent): void => {
    const { execution, daemon } = this.coordinator;
    if (event.type === 'fault') {
      // It has yet to be carried out. Who leads depends on verdicts, which the scenario does not wait for.
      const { leader } = execution;
      this.catchUp().command(
        event.command.replace(/(?<=^(?!partition)\w+ )leader$/i, (word) =>
          leader && (word === 'leader' || typeof leader !== 'string') ? wordOf(leader) : word,
        ),
      );
    } else if (event.type === 'begin' && daemon.held && !this.builder) this.catchUp();
    else if (event.type === 'activation' && event.moved) {
      if (!daemon.held && ++this.freeMoves > MAX_STRETCH) this.moves = null;
      this.moves?.push(event.at);
    } else return;
    if ((this.builder?.faults.length ?? 0) + (this.moves?.length ?? 0) <= MAX_FAULTS) return;
    this.refusal = `a scenario holds up to ${formatCount(MAX_FAULTS)} commands and steps`;
    this.builder = this.moves = null;
    execution.observers.delete(this.observe);
  };

  /** A configuration has no room for views, so a swarm with corrupt ones starts again from its seed. */
  private begin(): ScenarioBuilder {
    const { swarm } = this.coordinator.execution;
    const now = swarm.configuration();
    const init = swarm.slots().some((slot) => hasOutdatedView(swarm, slot)) ? 'random' : 'given';
    const start = {
      ...now,
      shape: now.shape.copy(0),
      ...(init === 'random' && { out: undefined, variables: constantsIn(now, swarm.program.layout) }),
    };
    if (init === 'given') this.moves = [];
    return new ScenarioBuilder(this.coordinator, start, init);
  }

  /** Brings the scenario to where the real swarm is. */
  private catchUp(): ScenarioBuilder {
    const builder = (this.builder ??= this.begin());
    for (const at of this.moves ?? []) builder.step(at);
    [this.moves, this.freeMoves] = [[], 0];
    this.matchParticles(builder);
    this.matchRegisters(builder);
    this.matchDowns(builder);
    return builder;
  }

  /** The same particles are there, and whoever is up or on the way up is up. */
  private matchParticles(builder: ScenarioBuilder): void {
    const { swarm, lifecycle } = this.coordinator.execution;
    const copy = builder.execution;
    for (const slot of swarm.slots()) {
      const at = swarm.name(slot);
      const twin = copy.swarm.slotAt(at);
      if (!copy.swarm.has(twin)) builder.command(`add ${wordOf(at)}`);
      else if (!copy.lifecycle.isUp(twin) && (lifecycle.isUp(slot) || lifecycle.isArriving(slot))) {
        builder.command(`restart ${wordOf(at)}`);
      }
    }
    for (const at of copy.swarm.slots().map((twin) => copy.swarm.name(twin))) {
      if (!swarm.has(swarm.slotAt(at))) builder.command(`remove ${wordOf(at)}`);
    }
  }

  private matchRegisters(builder: ScenarioBuilder): void {
    const { execution, particles } = this.coordinator;
    const { swarm, lifecycle } = execution;
    const { layout, codec } = swarm.program;
    const copy = builder.execution.swarm;
    const pairs = swarm
      .slots()
      .filter((slot) => !lifecycle.isArriving(slot))
      .map((slot) => ({ slot, at: swarm.name(slot), twin: copy.slotAt(swarm.name(slot)) }));
    // Only a step mends a view: the first its own labels, and the second its neighbours'.
    for (const { slot, at, twin } of particles.writing ? [] : [...pairs, ...pairs]) {
      if (hasOutdatedView(copy, twin) && !hasOutdatedView(swarm, slot)) builder.step(at);
    }
    for (const { slot, at, twin } of pairs) {
      const register = particles.latestRegister(slot);
      if (register === copy.register(twin) && isSameOrientation(swarm.orientations[slot], copy.orientations[twin]))
        continue;
      const real = layout.read(
        codec.decode(register),
        0,
        orientationIn(copy.shape, twin, swarm.shape, swarm.orientations[slot]),
      );
      const copied = copy.program.layout.read(copy.registers, twin * copy.words, copy.orientations[twin]);
      for (const command of setCommand(copy.shape.naming, at, layout, copied, real)) builder.command(command);
    }
  }

  private matchDowns(builder: ScenarioBuilder): void {
    const { swarm, lifecycle } = this.coordinator.execution;
    const copy = builder.execution;
    for (const slot of lifecycle.downs.keys()) {
      const at = swarm.name(slot);
      if (lifecycle.isArriving(slot) || !copy.lifecycle.isUp(copy.swarm.slotAt(at))) continue;
      builder.command(`${lifecycle.state(slot) === 'frozen' ? 'freeze' : 'kill'} ${wordOf(at)}`);
    }
  }
}
