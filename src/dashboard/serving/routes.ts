/** Puts the dashboard on a server. Only this file and those that read the built page need Node. */
import type { WebSocket } from 'ws';
import type { Coordinator } from '../../coordinator/coordinator.js';
import { sendJson, type Server } from '../../transport/server.js';
import { asset, page } from '../page.js';
import { Backend } from './backend.js';
import type { Feed } from './feed.js';
import type { Client } from './subscribers.js';

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Call it before the run starts, so that a late visitor can be shown the start. */
export function addDashboard({ routes, sockets }: Server, coordinator: Coordinator): void {
  // These files say nothing about the swarm, and the page has to load before it can ask for the token.
  const addFile = (path: string, type: string, read: () => string): void => {
    const headers = { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': POLICY };
    routes.set(path, {
      method: 'GET',
      open: true,
      handle(_, response) {
        const text = read();
        response.writeHead(200, headers).end(text);
      },
    });
  };
  addFile('/', 'text/html', () =>
    page('live', { head: '<link rel="stylesheet" href="style.css" />', scripts: '<script src="live.js"></script>' }),
  );
  addFile('/style.css', 'text/css', () => asset('style.css'));
  addFile('/live.js', 'text/javascript', () => asset('live.js'));

  const backend = new Backend(coordinator);
  routes.set('/api/particle', {
    method: 'GET',
    handle(request, response) {
      const at = new URL(request.url!, 'http://localhost').searchParams.get('at') ?? '';
      sendJson(response, 200, backend.particle(coordinator.execution.swarm.shape.naming.parse(at)));
    },
  });
  routes.set('/api/scenario', {
    method: 'GET',
    handle(_, response) {
      const text = backend.scenarioRecorder.scenario();
      response.writeHead(200, { 'content-type': 'application/yaml; charset=utf-8' }).end(text);
    },
  });
  sockets.set('/api/events', acceptor(backend.feed));
}

function acceptor(feed: Feed): (socket: WebSocket) => void {
  // All clients get the same message, and share its bytes.
  let last = { json: '', bytes: Buffer.alloc(0) };
  return (socket) => {
    const client: Client = {
      get bufferedAmount() {
        return socket.bufferedAmount;
      },
      send(json) {
        if (json !== last.json) last = { json, bytes: Buffer.from(json) };
        socket.send(last.bytes, { binary: false });
      },
      terminate: () => socket.terminate(),
    };
    if (!feed.join(client)) return socket.close(1013, 'too many clients');
    socket.on('message', () => socket.close(1008, 'send commands to /api/command'));
    socket.on('close', () => feed.leave(client));
  };
}
