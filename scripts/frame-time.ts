/** Measures the dashboard in Chromium while a swarm elects. Usage: tsx scripts/frame-time.ts [SHAPE] */
import { setTimeout as sleep } from 'node:timers/promises';
import { launchChromium } from './browsers.js';
import { served } from './served.js';

const SECONDS = 8;
const shape = process.argv[2] ?? 'hexagon:57';

/**
 * Times every frame that the page draws. A canvas paints later than it is told to, so reading one pixel back makes
 * the painting count too.
 */
const PROBE = `
  window.frameTimes = [];
  const request = requestAnimationFrame;
  window.requestAnimationFrame = (draw) => request((now) => {
    const start = performance.now();
    draw(now);
    document.querySelector('#lattice').getContext('2d').getImageData(0, 0, 1, 1);
    frameTimes.push(performance.now() - start);
  });`;

const options = ['--runtime', 'virtual', '--wait', '4s', '--shape', shape, '--seed', '1'];
const swarm = await served(['run', ...options]);

try {
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.addInitScript(PROBE);
  await page.goto(swarm.url);
  console.log(`Chromium ${browser.version()}, no GPU, 1366 by 768, ${shape}`);

  // Processor time, unlike the clock, does not count what other programs take of the machine.
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busyMs = async (): Promise<number> =>
    1000 * (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value;

  const measure = async (view: string, act: (turn: number) => Promise<unknown>): Promise<void> => {
    await page.click('[data-command="corrupt all"]');
    await sleep(500);
    await page.evaluate('frameTimes.length = 0');
    const before = await busyMs();
    for (let turn = 0, end = Date.now() + 1000 * SECONDS; Date.now() < end; turn++) await act(turn);
    const times = (await page.evaluate<number[]>('frameTimes')).sort((a, b) => a - b);
    const at = (share: number): string => times[Math.floor(share * (times.length - 1))].toFixed(1);
    const processor = (((await busyMs()) - before) / times.length).toFixed(1);
    console.log(`${view}: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, processor ${processor} ms a frame`);
  };
  await measure('whole swarm', () => sleep(100));
  const last = Number(await page.getAttribute('#scrubber', 'max'));
  await measure('scrubbing', (turn) => page.fill('#scrubber', String(Math.floor(((0.618 * turn) % 1) * last))));
  while (await page.locator('#legend.distant').count()) {
    await page.click('#zoom-in');
    await sleep(200);
  }
  await measure('widest view with arrows', () => sleep(100));
  await browser.close();
} finally {
  await swarm.stop();
}
