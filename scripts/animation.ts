/** Makes docs/images/election.gif: the playground's case "Kill the leader", a frame for each frame of its timeline. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import gifenc from 'gifenc';
import { PNG } from 'pngjs';
import { launchChromium } from './browsers.js';

const OUT = 'docs/images/election.gif';
const MOVE_MS = 140;
/** The start, a verdict and a fault stay on view this long. */
const LANDMARK_MS = 1600;
/** The one place of the palette that is left for "as in the frame before". */
const UNCHANGED = 255;
const KEEP_FRAME = 1;

interface Shot {
  image: PNG;
  ms: number;
}

/** It lets the run end and then goes through its timeline, so that the machine's speed changes nothing. */
async function film(url: string): Promise<Shot[]> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1160, height: 900 }, reducedMotion: 'reduce' });
    await page.goto(url);
    await page.addStyleTag({ content: '#keys { display: none }' });
    await page.selectOption('#speed', { label: 'Fastest' });
    await page.selectOption('#case-choice', { label: 'Kill the leader' });
    await page.locator('#case-note', { hasText: 'The leader is killed' }).waitFor();
    // The restart comes after 1.5 s, so only the last verdict has such a time.
    await page.locator('#position', { hasText: /· 1\.[5-9]\d*s$/ }).waitFor();
    await page.locator('#outcome', { hasText: 'Elected' }).waitFor();
    const [swarm, plots] = await Promise.all(['#swarm', '#plots'].map((card) => page.locator(card).boundingBox()));
    const clip = {
      x: swarm!.x - 8,
      y: swarm!.y - 8,
      width: swarm!.width + 16,
      height: plots!.y + plots!.height + 16 - swarm!.y,
    };
    const last = Number(await page.getAttribute('#scrubber', 'max'));
    const shots: Shot[] = [];
    for (let frame = 0; frame <= last; frame++) {
      await page.fill('#scrubber', String(frame));
      await page.evaluate('document.activeElement.blur(), new Promise(requestAnimationFrame)');
      const isLandmark = frame === 0 || /after “|is the leader/.test(await page.innerText('#sentence'));
      shots.push({ image: PNG.sync.read(await page.screenshot({ clip })), ms: isLandmark ? LANDMARK_MS : MOVE_MS });
    }
    return shots;
  } finally {
    await browser.close();
  }
}

function gifOf(shots: Shot[]): Uint8Array {
  const pixels = (some: Shot[]): Uint8Array => new Uint8Array(Buffer.concat(some.map(({ image }) => image.data)));
  const palette = gifenc.quantize(pixels(shots.filter((shot, i) => i % 10 === 0 || shot.ms > MOVE_MS)), UNCHANGED);
  const gif = gifenc.GIFEncoder();
  let before: Uint8Array | undefined;
  for (const shot of shots) {
    const colours: Uint8Array = gifenc.applyPalette(pixels([shot]), palette);
    const changes = colours.map((colour, i) => (colour === before?.[i] ? UNCHANGED : colour));
    const options = { delay: shot.ms, transparent: true, transparentIndex: UNCHANGED, dispose: KEEP_FRAME };
    gif.writeFrame(changes, shot.image.width, shot.image.height, before ? options : { ...options, palette });
    before = colours;
  }
  gif.finish();
  return gif.bytes();
}

const folder = mkdtempSync(join(tmpdir(), 'gouda-animation-'));
try {
  const page = join(folder, 'playground.html');
  execFileSync(process.execPath, ['dist/gouda.js', 'playground', '--seed', '1', '--out', page]);
  const shots = await film(pathToFileURL(page).href);
  const bytes = gifOf(shots);
  writeFileSync(OUT, bytes);
  console.log(`${OUT}: ${shots.length} frames, ${Math.round(bytes.length / 1000)} kB`);
} finally {
  rmSync(folder, { recursive: true });
}
