import { AppendFile, ReplacedError } from '../base/append-file.js';
import { InputError } from '../base/errors.js';
import { roomOf, type Room } from '../graph/room.js';
import { storedSetting } from '../program/per-setting.js';
import type { Run } from '../runtime/run.js';
import { commandLine } from '../scenario/command-line.js';
import type { SwarmEvent } from '../swarm/events.js';
import type { Result } from '../swarm/result.js';
import { Checksum, storeRead, TRACE_FORMAT, type Header } from './format.js';

const BUFFER_CHARACTERS = 2 ** 16;
const FLUSH_MS = 200;

/** Streams a run to a file. Writes block, so a slow disk slows the run and never fills the memory. */
export class TraceWriter {
  private readonly checksum = new Checksum();
  private readonly flusher = setInterval(() => this.flush(), FLUSH_MS).unref();
  private buffer = '';
  private file: AppendFile | null = null;
  /** The file is not touched until the swarm has started, so a run that fails to start leaves an old trace whole. */
  private started = false;
  private readonly coordinator: Run['coordinator'];
  private failure: InputError | null = null;

  constructor(
    readonly path: string,
    run: Run,
    /** Told at once of any trouble with the file. The run goes on, so that its other outputs are not lost. */
    private readonly warn: (message: string) => void = () => {},
  ) {
    this.coordinator = run.coordinator;
    const { seed, runtime, options, program, observe } = run.scenario;
    const { name: algorithm, fingerprint } = program;
    const scenario = 'algorithm' in options ? { ...options, algorithm } : options;

    const command = commandLine(run.scenario);
    this.add({
      format: TRACE_FORMAT,
      type: 'header',
      seed,
      runtime,
      algorithm,
      fingerprint,
      ...roomOf(run.coordinator.execution.swarm.shape),
      ...storedSetting(program),
      ...(!program.silent && { observe }),
      scenario,
      command,
    } satisfies Omit<Header, 'graph'> & Room);
    run.observe((event) => this.record(event));
  }

  /** Whether the file has been touched. */
  get began(): boolean {
    return this.started;
  }

  /** With no result, the run failed and the trace is left without an end. Throws unless the file holds all of it. */
  close(result: Result | null): void {
    clearInterval(this.flusher);
    if (result) this.add({ type: 'end', result });
    this.flush();
    this.attempt(() => this.file?.verify());
    this.file?.close();
    if (this.failure) throw this.failure;
  }

  private record(event: SwarmEvent): void {
    this.started ||=
      this.coordinator.started || (event.type === 'write' && this.coordinator.settings.runtime !== 'processes');
    this.add(
      event.type === 'activation' ? { ...event, reads: event.reads.map((read) => read && storeRead(read)) } : event,
    );
    if (event.type === 'verdict') this.flush();
  }

  private add(line: object): void {
    this.buffer += `${this.checksum.close(JSON.stringify(line))}\n`;
    if (this.buffer.length >= BUFFER_CHARACTERS) this.flush();
  }

  private flush(): void {
    if (!this.started || this.buffer === '') return;
    this.attempt(() => (this.file ??= AppendFile.create(this.path, this.warn)).append(this.buffer));
    this.buffer = '';
  }

  /** A trace whose name was taken goes on under another, since a run on real processes cannot be repeated. */
  private attempt(write: () => void): void {
    if (this.failure && !(this.failure instanceof ReplacedError)) return;
    try {
      write();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failure = error;
      this.warn(error.message);
    }
  }
}
