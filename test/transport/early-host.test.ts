import { expect, onTestFinished, test } from 'vitest';
import { LOOPBACK } from '../../src/transport/access.js';
import { Server } from '../../src/transport/server.js';
import { start, until } from '../support/gouda.js';

test('a host tries again while the coordinator is starting, and gives up on a server with nothing to join', async () => {
  const server = await Server.listen(LOOPBACK, 0);
  onTestFinished(() => server.close());
  const host = start(['particle', '--join', server.address]);
  await until(() => host.output.stderr);
  expect(host.output.stderr).toMatch(/Still starting.*trying again/);

  server.sockets.set('/elsewhere', (socket) => socket.close());
  expect(await host.done).toMatchObject({ code: 2, stderr: expect.stringContaining('Nothing to join') });
});
