import { formatCount, plural } from '../../base/quantities.js';
import { roomOf, type Room } from '../../graph/room.js';
import type { Program } from '../../program/program.js';
import type { Run } from '../../runtime/run.js';
import { commandLine } from '../../scenario/command-line.js';
import type { SwarmEvent } from '../../swarm/events.js';
import type { Result } from '../../swarm/result.js';
import { standalonePage } from '../page.js';
import { MAX_DRAWN, type ReportData } from '../recording/frames.js';
import { Recorder } from '../recording/recorder.js';
import { Timeline } from '../recording/timeline.js';
import { ExchangeLog } from './exchanges.js';

const MAX_RECOVERIES = 500;

/** Listens to a run, or to its replay, and makes one HTML file of it. */
export class Report {
  private readonly timeline = new Timeline();
  private readonly log = new ExchangeLog();
  private readonly recorder: Recorder;

  /** `command` repeats the run. */
  constructor(
    program: Program,
    room: Room,
    private readonly command: string,
  ) {
    this.recorder = new Recorder(program, room, this.timeline.append);
  }

  /** Call it before the run starts. The message diagram needs a run that was opened with `detail`. */
  static of(run: Run): Report {
    const { program, shape } = run.coordinator.execution.swarm;
    const report = new Report(program, roomOf(shape), commandLine(run.scenario));
    run.observe(report.observe);
    return report;
  }

  readonly observe = (event: SwarmEvent): void => {
    this.recorder.observe(event);
    this.log.observe(event);
  };

  html(result: Result): string {
    this.recorder.cut(true);
    const { command, timeline, log } = this;
    const data: ReportData = {
      result: { ...result, recoveries: result.recoveries.slice(-MAX_RECOVERIES) },
      command,
      omissions: this.omissions(result),
      algorithm: this.recorder.algorithm,
      ...this.recorder.room,
      points: timeline.points,
      frames: timeline.frames,
      exchanges: log.exchanges,
    };
    return standalonePage('report', data);
  }

  private omissions({ moves, activations, recoveries }: Result): string[] {
    const { frames } = this.timeline;
    const { fullAtStep } = this.log;
    const drawn = frames[0].particles.length > 0;
    const skips = frames.some((frame, i) => i > 0 && frame.moves > frames[i - 1].moves + 1);
    const sentences = [
      !drawn && `The lattice and the message diagram: they are kept for up to ${plural(MAX_DRAWN, 'particle')}.`,
      skips &&
        `Some moves share a frame: the timeline has ${plural(frames.length, 'frame')} for ${plural(moves, 'move')}.`,
      drawn &&
        fullAtStep !== null &&
        `The message diagram ends at step ${formatCount(fullAtStep)} of ${formatCount(activations)}.`,
      recoveries.length > MAX_RECOVERIES && `Only the last ${MAX_RECOVERIES} faults are listed.`,
    ];
    return sentences.filter((sentence) => sentence !== false);
  }
}
