/** The way to one client. */
export interface Client {
  /** How much it has been sent and has yet to take. */
  readonly bufferedAmount: number;
  send(json: string): void;
  terminate(): void;
}

/** How much may wait for a client, beyond its last sync, before it is skipped. */
export const SLACK_BYTES = 2 ** 20;
const RESYNC_MS = 1000;
const PATIENCE_MS = 60_000;

interface Subscription {
  syncedMs: number;
  syncBytes: number;
  /** When it began to miss updates, or null if it has them all. */
  behindMs: number | null;
}

/** Sends each client what it can take. One that stalls gets no queue: it misses updates, and later starts afresh. */
export class Subscribers {
  private readonly subscriptions = new Map<Client, Subscription>();

  get size(): number {
    return this.subscriptions.size;
  }

  add(client: Client, nowMs: number): void {
    this.subscriptions.set(client, { syncedMs: -Infinity, syncBytes: 0, behindMs: nowMs });
  }

  delete(client: Client): void {
    this.subscriptions.delete(client);
  }

  /** Notes who has fallen behind, drops those who stay so, and says whether anyone can take a message now. */
  review(nowMs: number): boolean {
    let listening = false;
    for (const [client, subscription] of this.subscriptions) {
      if (client.bufferedAmount > subscription.syncBytes + SLACK_BYTES) subscription.behindMs ??= nowMs;
      if (subscription.behindMs === null || isDue(client, subscription, nowMs)) listening = true;
      else if (nowMs > subscription.behindMs + PATIENCE_MS) client.terminate();
    }
    return listening;
  }

  /** Follows a `review`. Each message is made only if someone will get it, and then once. `sync` includes the update. */
  tell(nowMs: number, update: (() => string) | null, sync: () => string): void {
    const made: { update?: string; sync?: string } = {};
    for (const [client, subscription] of this.subscriptions) {
      if (subscription.behindMs === null) {
        if (update) client.send((made.update ??= update()));
      } else if (isDue(client, subscription, nowMs)) {
        client.send((made.sync ??= sync()));
        this.subscriptions.set(client, { syncedMs: nowMs, syncBytes: made.sync.length, behindMs: null });
      }
    }
  }
}

/** Whether a client that is behind may start afresh. */
function isDue(client: Client, subscription: Subscription, nowMs: number): boolean {
  return client.bufferedAmount === 0 && nowMs >= subscription.syncedMs + RESYNC_MS;
}
