import type { Message } from '../../dashboard/recording/frames.js';
import type { Connection, ParticleDetail } from '../../dashboard/serving/connection.js';
import type { Name } from '../../graph/name.js';
import type { Source } from '../../program/program.js';
import type { Case } from '../case.js';
import type { Opened, Question, ToPage } from './protocol.js';
import { Runner, SILENT_SECONDS } from './runner.js';

const LOOPS = `it has not answered for ${SILENT_SECONDS} s, so the algorithm may loop for ever`;

/** The way to a coordinator inside this page. */
export class Local implements Connection {
  private current: Runner | null = null;
  private opening: Runner | null = null;
  private readonly waiting: { resolve(value: unknown): void; reject(error: Error): void }[] = [];
  private onMessage!: Parameters<Connection['listen']>[0];
  private onLost!: Parameters<Connection['listen']>[1];

  /** `report` hears of a scripted fault that could not be carried out, and of why a run stopped. */
  constructor(
    private readonly code: Promise<string>,
    private speed: number,
    private readonly report: Record<'skipped' | 'failed', (why: string) => void>,
  ) {}

  listen(onMessage: Local['onMessage'], onLost: Local['onLost']): void {
    [this.onMessage, this.onLost] = [onMessage, onLost];
  }

  /** The run on view goes on if the case is refused. A later call leaves this one unsettled. */
  open(options: Case, source: Source | null): Promise<Opened> {
    this.opening?.end();
    return new Promise((resolve, reject) => {
      const hear = (message: ToPage): void => {
        if (message.type === 'opened') {
          this.end();
          [this.current, this.opening] = [runner, null];
          resolve(message);
        } else if (runner === this.current) this.hear(runner, message);
        else if (message.type === 'failed') {
          runner.end();
          reject(new Error(message.why));
        }
      };
      const runner = new Runner(this.code, hear, () => hear({ type: 'failed', why: LOOPS }));
      this.opening = runner;
      runner.tell({ type: 'open', options, source, speed: this.speed });
    });
  }

  /** Ends the run on view, and says why in its place. */
  stop(sentence: string): void {
    this.end();
    this.onLost(sentence, 'failed');
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    for (const runner of [this.current, this.opening]) runner?.tell({ type: 'speed', speed });
  }

  command(text: string): Promise<string> {
    return this.ask({ type: 'command', text });
  }

  particle(at: Name): Promise<ParticleDetail | null> {
    return this.ask({ type: 'particle', at });
  }

  scenario(): Promise<string> {
    return this.ask({ type: 'scenario' });
  }

  private end(): void {
    this.current?.end();
    for (const question of this.waiting.splice(0)) question.reject(new Error('the run is over'));
  }

  private ask<Answer>(question: Question): Promise<Answer> {
    const { current } = this;
    if (!current || current.ended) return Promise.reject(new Error('the run is over'));
    current.tell(question);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  private hear(runner: Runner, message: ToPage): void {
    if (message.type === 'event') {
      runner.tell({ type: 'taken', length: message.json.length });
      this.onMessage(JSON.parse(message.json) as Message);
    } else if (message.type === 'answer') this.waiting.shift()!.resolve(message.value);
    else if (message.type === 'refused') this.waiting.shift()!.reject(new Error(message.why));
    else if (message.type === 'skipped') this.report.skipped(message.why);
    else if (message.type === 'failed') {
      this.stop(`The run stopped: ${message.why}`);
      this.report.failed(message.why);
    }
  }
}
