import { MAX_PORTS } from '../particle/masks.js';
import type { Register } from '../particle/register.js';
import { EMPTY } from '../transport/messages.js';

/**
 * What a host's activations have read so far, by port. With lists of its own for each, a reply had to follow four
 * pointers through cold memory to its place, which was the largest cost of a delayed run.
 */
export class Inboxes {
  private readonly registers: (Register | null)[] = [];
  private readonly versions: number[] = [];
  /** By number of ports. */
  private readonly vacant = Array.from({ length: MAX_PORTS + 1 }, (): number[] => []);

  /** An empty inbox. */
  open(ports: number): number {
    const inbox = this.vacant[ports].pop() ?? this.registers.length;
    for (let at = inbox; at < inbox + ports; at++) {
      this.registers[at] = null;
      this.versions[at] = EMPTY;
    }
    return inbox;
  }

  put(inbox: number, port: number, register: Register, version: number): void {
    this.registers[inbox + port] = register;
    this.versions[inbox + port] = version;
  }

  registersIn(inbox: number, ports: number): (Register | null)[] {
    return this.registers.slice(inbox, inbox + ports);
  }

  versionsIn(inbox: number, ports: number): number[] {
    return this.versions.slice(inbox, inbox + ports);
  }

  close(inbox: number, ports: number): void {
    for (let at = inbox; at < inbox + ports; at++) this.registers[at] = null;
    this.vacant[ports].push(inbox);
  }
}
