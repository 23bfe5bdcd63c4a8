import type { Message } from '../../dashboard/recording/frames.js';
import type { Connection, ParticleDetail } from '../../dashboard/serving/connection.js';
import type { Name } from '../../graph/name.js';
import type { Case, Offer } from '../case.js';
import type { Question, ToPage, ToWorker } from './protocol.js';

/** A run speaks every two seconds. Seconds are counted and not timed, so that a machine's sleep is not taken for a loop. */
const SILENT_SECONDS = 10;

/** One case, running in a worker. */
class Runner {
  readonly waiting: { resolve(value: unknown): void; reject(error: Error): void }[] = [];
  ended = false;
  private readonly worker: Worker;
  private readonly watchdog: number;

  constructor(code: string, hear: (message: ToPage) => void) {
    let seconds = 0;
    this.worker = new Worker(code);
    this.worker.onmessage = ({ data }: MessageEvent<ToPage>) => {
      seconds = 0;
      if (!this.ended) hear(data);
    };
    this.worker.onerror = ({ message }) => hear({ type: 'failed', why: message || 'the browser refused to run it' });
    this.watchdog = window.setInterval(() => {
      if (++seconds < SILENT_SECONDS) return;
      hear({ type: 'failed', why: `it has not answered for ${seconds} s, so the algorithm may loop for ever` });
    }, 1000);
  }

  tell(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  end(): void {
    this.ended = true;
    this.worker.terminate();
    clearInterval(this.watchdog);
    for (const question of this.waiting.splice(0)) question.reject(new Error('the run is over'));
  }
}

/** The way to a coordinator inside this page. */
export class Local implements Connection {
  private readonly code: string;
  private current: Runner | null = null;
  private opening: Runner | null = null;
  private onMessage!: Parameters<Connection['listen']>[0];
  private onLost!: Parameters<Connection['listen']>[1];

  /** `onSkipped` hears of a scripted fault that could not be carried out. */
  constructor(
    private readonly offer: Offer,
    private speed: number,
    private readonly onSkipped: (why: string) => void,
  ) {
    this.code = URL.createObjectURL(new Blob([offer.worker], { type: 'text/javascript' }));
  }

  listen(onMessage: Local['onMessage'], onLost: Local['onLost']): void {
    [this.onMessage, this.onLost] = [onMessage, onLost];
  }

  /** Resolves to the seed. The run on view goes on if the case is refused. A later call leaves this one unsettled. */
  open(options: Case): Promise<number> {
    this.opening?.end();
    return new Promise((resolve, reject) => {
      const runner: Runner = new Runner(this.code, (message) => {
        if (message.type === 'opened') {
          this.current?.end();
          [this.current, this.opening] = [runner, null];
          resolve(message.seed);
        } else if (runner === this.current) this.hear(runner, message);
        else if (message.type === 'failed') {
          runner.end();
          reject(new Error(message.why));
        }
      });
      this.opening = runner;
      runner.tell({ type: 'open', options, source: this.offer.source, speed: this.speed });
    });
  }

  /** Ends the run on view, and says why in its place. */
  stop(sentence: string): void {
    this.current?.end();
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

  private ask<Answer>(question: Question): Promise<Answer> {
    const { current } = this;
    if (!current || current.ended) return Promise.reject(new Error('the run is over'));
    current.tell(question);
    return new Promise((resolve, reject) => current.waiting.push({ resolve, reject }));
  }

  private hear(runner: Runner, message: Exclude<ToPage, { type: 'opened' }>): void {
    if (message.type === 'event') {
      runner.tell({ type: 'taken', length: message.json.length });
      this.onMessage(JSON.parse(message.json) as Message);
    } else if (message.type === 'answer') runner.waiting.shift()!.resolve(message.value);
    else if (message.type === 'refused') runner.waiting.shift()!.reject(new Error(message.why));
    else if (message.type === 'skipped') this.onSkipped(message.why);
    else this.stop(`The run stopped: ${message.why}`);
  }
}
