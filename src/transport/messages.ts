/** Every message on the wire. docs/protocol.md tells them in order. */
import * as z from 'zod/mini';
import { MAX_PORTS } from '../particle/masks.js';
import { parseDelay } from './delay.js';

export const PROTOCOL_VERSION = 1;

/** In `house.neighbours` and `done.versions`, the entry for an empty port. */
export const EMPTY = -1;

const whole = (min: number, max: number = Number.MAX_SAFE_INTEGER): z.ZodMiniInt =>
  z.int().check(z.gte(min), z.lte(max));
export const perPort = <T extends z.ZodMiniType>(item: T): z.ZodMiniArray<T> =>
  z.array(item).check(z.maxLength(MAX_PORTS));

const id = whole(0);
/** The coordinator numbers every activation and write. A register's version is the ticket that last changed it. */
const ticket = whole(0);
export const ms = z.number().check(z.gte(0));
export const MAX_TEXT = 10_000;
const text = z.string().check(z.maxLength(MAX_TEXT));
const probability = z.number().check(z.gte(0), z.lte(1));
const endpoint = z.string().check(
  z.maxLength(400),
  z.regex(/^(ws|memory):\/\/[\w.:[\]/-]+$/),
  z.refine((text) => URL.canParse(text)),
);
export const register = z.string().check(z.regex(/^[\w-]{1,160}$/));
/** A particle's: a cell, or text. */
export const name = z.union([z.readonly(z.tuple([z.int32(), z.int32()])), text]);
const delay = z.string().check(
  z.refine((text) => {
    try {
      return Boolean(parseDelay(text));
    } catch {
      return false;
    }
  }),
);

// Between particles.

const envelope = { from: id, to: id, tag: whole(0), port: whole(0, MAX_PORTS - 1), sentMs: ms, outMs: ms };
export const Read = z.compile(z.object({ type: z.literal('read'), ...envelope }));
export const Reply = z.compile(
  z.object({ type: z.literal('reply'), ...envelope, backMs: ms, register, version: ticket }),
);
export type Read = z.infer<typeof Read>;
export type Reply = z.infer<typeof Reply>;

// From the coordinator to a host.

const Conditions = z.object({
  delay,
  loss: probability,
  duplicate: probability,
  fifo: z.boolean(),
  /** If absent, it follows the delay. */
  retryAfterMs: z.optional(z.number().check(z.gt(0))),
  dilation: z.optional(z.number().check(z.gte(1))),
  links: z.array(z.object({ from: id, to: id, delay, loss: probability })),
});
export type Conditions = z.infer<typeof Conditions>;

/** Where a particle is. Its host keeps this for the coordinator, and never shows it to the particle. */
const Lease = z.object({
  at: name,
  orientation: z.union([whole(0, 11), z.readonly(perPort(whole(EMPTY, MAX_PORTS - 1)))]),
});
export type Lease = z.infer<typeof Lease>;

/** How a swarm came to be, which hosts keep for a coordinator that restarts. */
const Memo = z.object({
  origin: z.string().check(z.maxLength(100)),
  edits: z.array(z.object({ at: name, present: z.boolean() })),
  /** The later of two memos has the higher. If absent, it is the number of edits. */
  revision: z.optional(whole(0)),
  faults: z.optional(z.object({ count: whole(0), mark: z.string().check(z.maxLength(100)) })),
});
export type Memo = z.infer<typeof Memo>;

/** What an algorithm is fitted to. */
export const storedSetting = {
  /** Absent on the grid. */
  setting: z.optional(z.object({ ports: whole(1, MAX_PORTS), views: z.boolean() })),
  ids: z.optional(whole(1, 2 ** 21)),
  parameters: z.optional(z.record(text, z.union([text, z.number(), z.boolean(), z.null()]))),
};

const AnyOrder = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('welcome'),
    seed: whole(0),
    number: whole(0),
    detail: z.boolean(),
    ...storedSetting,
  }),
  z.object({ type: z.literal('refuse'), reason: text }),
  z.object({ type: z.literal('conditions'), conditions: Conditions }),
  z.object({ type: z.literal('memo'), memo: Memo }),
  z.object({
    type: z.literal('house'),
    id,
    lease: Lease,
    labels: z.union([whole(0, 0o777777), z.readonly(perPort(whole(EMPTY)))]),
    neighbours: perPort(whole(EMPTY)),
    endpoints: perPort(z.nullable(endpoint)),
  }),
  z.object({ type: z.literal('write'), id, ticket, register: z.nullable(register) }),
  z.object({ type: z.literal('activate'), id, ticket, joint: z.boolean(), draw: z.optional(whole(0)) }),
  z.object({ type: z.literal(['commit', 'cancel', 'freeze', 'drop']), id }),
  z.object({ type: z.literal('inspect'), ticket, none: z.optional(z.boolean()) }),
  z.object({ type: z.literal('die') }),
]);
export const Order = z.compile(AnyOrder);
export type Order = z.infer<typeof Order>;

// From a host to the coordinator.

/** One read, with times counted from the start of the activation on the reader's clock. */
const ReadDetail = z.object({ register, askedMs: ms, servedMs: ms, answeredMs: ms });
export type ReadDetail = z.infer<typeof ReadDetail>;

/** How long an activation's reads would have taken with no overhead. A host before version 0.3 does not say. */
const drawnMs = z.optional(ms);

const AnyReport = z.discriminatedUnion('type', [
  z.object({ type: z.literal('claim'), id, lease: Lease }),
  z.object({
    type: z.literal('hello'),
    endpoint,
    pid: z.nullable(whole(0)),
    capacity: whole(1),
    key: z.nullable(z.string().check(z.maxLength(100))),
    memo: z.nullable(Memo),
    /** Whether it can house particles off the grid. */
    graphs: z.optional(z.boolean()),
    /** A host that names none runs the election. */
    algorithm: z.optional(
      z.object({ name: text, fingerprint: z.nullable(z.string().check(z.regex(/^[\w-]{1,80}$/))) }),
    ),
  }),
  z.object({ type: z.literal('failed'), message: text }),
  z.object({ type: z.literal('written'), id, ticket, register }),
  z.object({ type: z.literal('abandoned'), id, ticket }),
  z.object({ type: z.literal('answered'), id, ticket, drawnMs }),
  z.object({
    type: z.literal('done'),
    id,
    ticket,
    register,
    versions: perPort(whole(EMPTY)),
    reads: z.optional(perPort(z.nullable(ReadDetail))),
    drawnMs,
  }),
  z.object({ type: z.literal('unanswered'), id, neighbour: id }),
  z.object({ type: z.literal('frozen'), id }),
  z.object({ type: z.literal('inspected'), ticket, ids: z.array(id), registers: z.array(register), last: z.boolean() }),
  z.object({
    type: z.literal('traffic'),
    messages: whole(0),
    roundTrips: whole(0),
    roundTripMs: ms,
  }),
]);
// The mark lets a host's bundle leave this out, which spares each host a tenth of its start.
export const Report = /* @__PURE__ */ z.compile(AnyReport);
export type Report = z.infer<typeof Report>;

/** The message of one type. */
export type Only<Message, Type> = Message & { type: Type };
