import type { IncomingMessage } from 'node:http';
import { InputError } from '../base/errors.js';
import { sendJson, type Server } from '../transport/server.js';
import { parseCommand } from '../coordinator/commands/commands.js';
import type { Coordinator } from '../coordinator/coordinator.js';
import { metricsOf } from './metrics.js';
import { liveStatus, stateOf } from './state.js';

const MAX_BODY_BYTES = 2 ** 20;

export function addApi({ routes }: Server, coordinator: Coordinator): void {
  const metrics = metricsOf(coordinator);
  routes.set('/healthz', { method: 'GET', open: true, handle: (_, response) => sendJson(response, 200, { ok: true }) });
  routes.set('/api/state', { method: 'GET', handle: (_, response) => sendJson(response, 200, stateOf(coordinator)) });
  routes.set('/api/recoveries', {
    method: 'GET',
    handle(_, response) {
      const { format, recoveries } = coordinator.status();
      sendJson(response, 200, { format, recoveries });
    },
  });
  routes.set('/api/command', {
    method: 'POST',
    async handle(request, response) {
      const message = coordinator.command(
        parseCommand(await commandIn(request), coordinator.execution.swarm.shape.naming),
      );
      sendJson(response, 200, { message, status: liveStatus(coordinator) });
    },
  });
  routes.set('/metrics', {
    method: 'GET',
    async handle(_, response) {
      const text = await metrics.metrics();
      response.writeHead(200, { 'content-type': metrics.contentType }).end(text);
    },
  });
}

async function commandIn(request: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  // An oversized body is read to its end and dropped, so that the client gets the answer and not a broken connection.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (bytes > MAX_BODY_BYTES) throw new InputError('the request is over the limit of 1 MiB');
  try {
    const { command } = JSON.parse(Buffer.concat(chunks).toString()) as { command?: unknown };
    if (typeof command === 'string') return command;
  } catch {
    // The complaint below covers this too.
  }
  throw new InputError('the body must be JSON such as {"command": "kill 0,0"}');
}
