/** The lines of a trace. docs/formats.md describes them. */
import { crc32 } from 'node:zlib';
import * as z from 'zod/mini';
import { MAX_PARTICLES } from '../graph/shape.js';
import { DOWN_CAUSES, WRITE_CAUSES, type ReadEvent } from '../swarm/events.js';
import { OUTCOMES } from '../swarm/outcome.js';
import { RUNTIMES } from '../swarm/result.js';
import { ms, name, perPort, register, storedSetting } from '../transport/messages.js';

export const TRACE_FORMAT = 1;

const count = z.int().check(z.gte(0));
const event = { t: ms, at: name };

/** Reads are most of a trace's bytes, so they go without their names. */
const StoredRead = z.tuple([register, count, z.literal([0, 1]), ms, ms, ms]);
type StoredRead = z.infer<typeof StoredRead>;

export function storeRead({ register, version, stale, askedMs, servedMs, answeredMs }: ReadEvent): StoredRead {
  return [register, version, stale ? 1 : 0, askedMs, servedMs, answeredMs];
}

export function loadRead([register, version, stale, askedMs, servedMs, answeredMs]: StoredRead): ReadEvent {
  return { register, version, stale: stale === 1, askedMs, servedMs, answeredMs };
}

export const Header = z.object({
  type: z.literal('header'),
  format: z.literal(TRACE_FORMAT),
  seed: count,
  runtime: z.enum(RUNTIMES),
  /** A trace that names none is of the election. */
  algorithm: z.optional(z.string()),
  fingerprint: z.optional(z.nullable(z.string().check(z.regex(/^[\w-]{1,80}$/)))),
  /** The most particles that the run can ever have had. */
  capacity: count.check(z.lte(2 * MAX_PARTICLES)),
  /** Absent on the grid. */
  graph: z.optional(
    z.object({
      names: z.array(z.string()),
      neighbours: z.array(z.array(count)),
      places: z.optional(z.array(z.nullable(z.tuple([z.number(), z.number()])))),
    }),
  ),
  ...storedSetting,
  /** Only for an algorithm that never stops: the rounds that a verdict takes. */
  observe: z.optional(count),
  scenario: z.record(z.string(), z.unknown()),
  command: z.string(),
});
export type Header = z.infer<typeof Header>;

export const Line = z.discriminatedUnion('type', [
  z
    .object({
      type: z.literal('particle'),
      ...event,
      rotation: z.optional(count.check(z.lte(5))),
      mirrored: z.optional(z.boolean()),
      ports: z.optional(perPort(z.nullable(count))),
      register,
    })
    .check(
      z.refine(
        ({ rotation, mirrored, ports }) => ports !== undefined || (rotation !== undefined && mirrored !== undefined),
      ),
    ),
  z.object({ type: z.literal('remove'), ...event }),
  z.object({
    type: z.literal('write'),
    ...event,
    ticket: count,
    register,
    cause: z.enum(WRITE_CAUSES),
    up: z.boolean(),
  }),
  z.object({ type: z.literal('down'), ...event, cause: z.enum(DOWN_CAUSES) }),
  z.object({ type: z.literal('cuts'), t: ms, edges: z.array(z.tuple([name, name])) }),
  z.object({ type: z.literal('fault'), t: ms, command: z.string() }),
  z.object({ type: z.literal('begin'), ...event, ticket: count, joint: z.boolean() }),
  z.object({
    type: z.literal('activation'),
    ...event,
    step: count,
    ticket: count,
    reads: perPort(z.nullable(StoredRead)),
    wrote: register,
    moved: z.boolean(),
    messages: count,
  }),
  z.object({ type: z.literal('abandon'), ...event }),
  z.object({ type: z.literal('unconfirmed'), ...event, ticket: count }),
  z.object({ type: z.literal('verdict'), t: ms, outcome: z.enum(OUTCOMES), leader: z.nullable(name) }),
  z.object({
    type: z.literal('end'),
    result: z.looseObject({
      hosts: count,
      messages: count,
      meanDelayMs: ms,
      askedDelayMs: ms,
      dilation: z.optional(z.number()),
      faithful: z.optional(z.nullable(z.boolean())),
      elapsedMs: ms,
      explanation: z.string(),
    }),
  }),
]);
export type Line = z.infer<typeof Line>;

/**
 * Ends each line with a CRC-32 of the trace so far. The rules catch most damage, and this catches the rest, such as a
 * changed time. It is no signature: anyone can compute it.
 */
export class Checksum {
  private crc = 0;

  /** `json` is one object. */
  close(json: string): string {
    const body = json.slice(0, -1);
    this.crc = crc32(body, this.crc);
    return `${body},"check":"${this.crc.toString(16).padStart(8, '0')}"}`;
  }

  matches(line: string): boolean {
    return this.close(`${line.slice(0, -',"check":"00000000"}'.length)}}`) === line;
  }
}
