import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Portable } from '../program/loading/portable.js';
import { packagePath } from '../base/assets.js';

/** A line on a host process's standard input, which has it join a run. The line `null` has it leave. */
export interface Assignment {
  join: string;
  key: string;
  token: string | undefined;
  debug: boolean;
  /** The algorithm comes this way too, so an edit of its file in mid-run changes no host. */
  portable: Portable;
}

/** A process that takes longer than this to leave its run is killed, and not kept. */
const LEAVING_MS = 2000;

/**
 * The child processes that hosts run in. Each exits when its standard input closes, so none outlives us, however we end.
 * Starting Node is most of a short run, so with `keeps` those that are well at the end of one wait for the next.
 */
export class HostProcesses {
  private readonly children = new Set<ChildProcess>();
  private idle: ChildProcess[] = [];

  constructor(private readonly keeps = false) {}

  /** One with `nodeOptions` is always new. */
  assign(assignment: Assignment, nodeOptions: readonly string[]): ChildProcess {
    const child = (nodeOptions.length === 0 && this.idle.pop()) || this.start(nodeOptions);
    child.stdin?.write(`${JSON.stringify(assignment)}\n`);
    return child;
  }

  /** Once a run has its hosts. One that it restarts later is then always a new process, whatever ran before. */
  endIdle(): void {
    for (const child of this.idle.splice(0)) child.kill('SIGKILL');
  }

  /** At the end of a run: keeps those of these that leave it, and ends every other. */
  async keep(some: readonly ChildProcess[]): Promise<void> {
    if (this.keeps) await Promise.all(some.map((child) => this.release(child)));
    await this.end([...this.children].filter((child) => !this.idle.includes(child)));
  }

  /** Ends them all, and waits until they are gone. */
  close(): Promise<void> {
    return this.end([...this.children]);
  }

  /** Has another child ended with the rest. */
  track(child: ChildProcess): ChildProcess {
    this.children.add(child);
    const forget = (): void => {
      this.children.delete(child);
      this.idle = this.idle.filter((other) => other !== child);
    };
    return child.on('exit', forget).on('error', forget);
  }

  private start(nodeOptions: readonly string[]): ChildProcess {
    const child = spawn(process.execPath, [...nodeOptions, packagePath('dist', 'particle-host.cjs')], {
      stdio: ['pipe', 'ignore', 'inherit', this.keeps ? 'pipe' : 'ignore'],
    });
    for (const pipe of child.stdio ?? []) pipe?.on('error', () => {});
    return this.track(child);
  }

  /** It answers on descriptor 3 once it holds nothing of its run. */
  private async release(child: ChildProcess): Promise<void> {
    child.stdin!.write('null\n');
    let timer: NodeJS.Timeout | undefined;
    const hasLeft = await new Promise<boolean>((resolve) => {
      timer = setTimeout(resolve, LEAVING_MS, false);
      child.stdio[3]!.once('data', () => resolve(true));
    });
    clearTimeout(timer);
    if (hasLeft && this.children.has(child)) this.idle.push(child);
  }

  private async end(some: ChildProcess[]): Promise<void> {
    await Promise.all(some.filter((child) => child.kill('SIGKILL')).map((child) => once(child, 'exit')));
  }
}
