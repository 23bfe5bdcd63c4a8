import { AlgorithmError, InputError } from '../../base/errors.js';
import { SILENT } from '../../base/log.js';
import { parseCommand } from '../../coordinator/commands/commands.js';
import { Coordinator } from '../../coordinator/coordinator.js';
import type { Configuration } from '../../graph/configuration.js';
import type { Name } from '../../graph/name.js';
import { topologyOf } from '../../graph/topology.js';
import { wordOf } from '../../graph/quoted-names.js';
import { assignments } from '../../program/assignments.js';
import { AtomicParticles } from '../../runtime/atomic-particles.js';
import type { Execution } from '../../swarm/execution.js';
import { initialSwarm, type Init } from '../../swarm/start.js';
import { VirtualClock } from '../../transport/clock.js';

/** After these, a particle takes time to come up. A step has to wait for it, which only a timed trigger does. */
const ARRIVALS = ['add', 'restart', 'thaw'];

/**
 * Writes the faults of a scenario in which the daemon is held, and carries each out on a swarm of its own. That swarm is
 * therefore always the one that `gouda run` would have, down to what the seed draws.
 */
export class ScenarioBuilder {
  readonly execution: Execution;
  /** Each is `WHEN: COMMAND`. */
  readonly faults = ['move 0: hold'];
  private readonly coordinator: Coordinator;
  private arriving = false;

  constructor(
    real: Coordinator,
    readonly start: Configuration,
    readonly init: Init,
  ) {
    const { program, shape } = real.execution.swarm;
    const clock = new VirtualClock();
    this.coordinator = new Coordinator(
      { ...real.settings, runtime: 'atomic', faults: [], maxMoves: Infinity, vacateAfterMs: Infinity },
      {
        swarm: initialSwarm(program, start, init, real.settings.seed, shape.capacity - start.shape.size),
        topology: topologyOf(start.shape),
        clock,
        log: SILENT,
        live: true,
        makeParticles: (execution, listener) => new AtomicParticles(execution, listener, false, real.settings.seed),
      },
    );
    this.execution = this.coordinator.execution;
    // What fails here fails in the real run too, which reports it.
    this.coordinator.ended.catch(() => {});
    this.coordinator.daemon.held = true;
    this.coordinator.start();
    // The clock runs only for the start. After that the coordinator does nothing unless it is told to.
    while (clock.step(0));
  }

  /** A command on particles or links. One that would be refused is left out. */
  command(text: string): void {
    try {
      const command = parseCommand(text, this.start.shape.naming);
      this.coordinator.command(command);
      this.note(text);
      this.arriving ||= ARRIVALS.includes(command.verb);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof AlgorithmError) throw error;
    }
  }

  /** It is left out unless it is sure to be a move, so that the next fault can wait for the count of moves. */
  step(at: Name): void {
    const { swarm, activity } = this.execution;
    const slot = swarm.slotAt(at);
    if (!swarm.has(slot) || !activity.isAvailable(slot)) return;
    const outcomes = swarm.outcomesOf(slot);
    if (outcomes.some((words) => swarm.holds(slot, words))) return;
    const tosses = outcomes.length > 1;
    this.note(`step ${wordOf(at)}`);
    this.arriving = false;
    this.coordinator.activate(slot, false);
    if (!tosses) return;
    // The coin may fall another way in `gouda run`. The step is still needed, since only that mends a view.
    const { layout } = swarm.program;
    const variables = layout.read(swarm.registers, slot * swarm.words, swarm.orientations[slot]);
    this.command(`set ${wordOf(at)} ${assignments(layout, swarm.shape.naming.sidesOf(at), variables).join(' ')}`);
  }

  /** A command as the fault that comes next. */
  next(command: string): string {
    return `${this.arriving ? '+1ms' : `move ${this.execution.counts.moves}`}: ${command}`;
  }

  private note(command: string): void {
    this.faults.push(this.next(command));
  }
}
