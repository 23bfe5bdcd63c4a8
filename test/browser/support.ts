import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../scripts/browsers.js';
import { Camera } from '../../src/dashboard/browser/canvas/camera.js';
import { boundsOf } from '../../src/figure/geometry.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { place } from '../../src/graph/grid/geometry.js';
import { gouda, scratch } from '../support/gouda.js';

export const PATIENCE_MS = 45_000;
export const OFFLINE = { offline: true };

/** Makes a playground, and gives its address. */
export async function made(flags = [], cwd = scratch()) {
  expect(await gouda(['playground', ...flags, '--out', 'page.html'], { cwd })).toMatchObject({ code: 0 });
  return pathToFileURL(join(cwd, 'page.html')).href;
}

/** Starts Chromium for a file of tests, and returns the function that opens a page in it. */
export function useChromium() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  /** A page that is opened `beside` another shares its storage, as a tab does. */
  return async function open(url, { beside, ...options } = {}) {
    const usual = { viewport: { width: 1366, height: 768 }, reducedMotion: 'reduce' };
    const context = beside?.context() ?? (await browser.newContext({ ...usual, ...options }));
    onTestFinished(() => context.close());
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    const [errors, requests] = [[], []];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('request', (request) => requests.push(request.url()));
    await page.goto(url);

    /** Waits until the element's text is this string, or matches this pattern. */
    const sees = (selector, text) =>
      expect
        .poll(() => page.textContent(selector), { timeout: PATIENCE_MS })
        .toEqual(typeof text === 'string' ? text : expect.stringMatching(text));
    /** Where a point of the lattice lies on the page, while the view fits this shape. */
    const spot = async (shape, cell) => {
      await page.locator('#lattice').scrollIntoViewIfNeeded();
      const { x: left, y: top, width, height } = await page.locator('#lattice').boundingBox();
      const camera = Object.assign(new Camera(), { width, height });
      camera.fit(boundsOf(generateGrid(shape, 0).cells().map(place)));
      const [x, y] = place(cell);
      return [left + camera.screenX(x), top + camera.screenY(y)];
    };
    const clickCell = async (shape, cell) => page.mouse.click(...(await spot(shape, cell)));
    /** Presses a download button, and gives the path of the file. */
    const download = async (label, folder) => {
      const [file] = await Promise.all([page.waitForEvent('download'), page.click(`#downloads :text-is("${label}")`)]);
      const path = join(folder, file.suggestedFilename());
      await file.saveAs(path);
      return path;
    };
    /** Whether the lattice shows the leader's gold. */
    const showsLeader = () =>
      page.locator('#lattice').evaluate((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        return new Uint32Array(data.buffer).includes(0xff1eb9f5);
      });
    const overflows = () =>
      page.evaluate('document.documentElement.scrollWidth > document.documentElement.clientWidth');
    return { page, errors, requests, sees, spot, clickCell, download, showsLeader, overflows };
  };
}

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
