import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { formatCount, formatDuration } from '../../src/base/quantities.js';
import { GOUDA, gouda, scratch } from '../support/gouda.js';
import { DIJKSTRA } from '../dashboard/support.js';
import { made, OFFLINE, PHONE, useChromium } from './support.js';

const open = useChromium();

/** Runs the command that the page shows, and waits until the page has its numbers and its verdict. */
async function expectCommandsResult({ page, sees }, cwd = scratch()) {
  const command = await page.textContent('#case-command');
  const line = `gouda() { "${process.execPath}" "${GOUDA}" "$@"; }; ${command} --json || true`;
  const result = JSON.parse(execFileSync('sh', ['-c', line], { cwd, encoding: 'utf8', stdio: 'pipe' }));
  const { moves, linkMoves, rounds, activations, components, holes, messages, staleReads, abandoned } = result;
  const counts = [moves, linkMoves, rounds, activations, components, holes, messages, staleReads, abandoned];
  const times = [result.meanDelayMs, result.elapsedMs, result.stableMs];
  await expect
    .poll(() => page.locator('#numbers dd').allTextContents(), { timeout: 60_000 })
    .toEqual([...[...counts, result.relapses].map(formatCount), ...times.map(formatDuration)]);
  await sees('#sentence', result.explanation);
}

describe('the playground', () => {
  it('elects as soon as it is opened from a file, with the network off, and may fetch nothing', async () => {
    const url = await made(['--seed', '1']);
    const opened = await open(url, OFFLINE);
    const { page, errors, requests, sees, showsLeader } = opened;
    await sees('#outcome', 'Running');
    await expectCommandsResult(opened);
    expect(await showsLeader()).toBe(true);
    expect(errors).toEqual([]);
    expect(requests.filter((one) => !one.startsWith('data:'))).toEqual([url]);
    // Only the policy can refuse this, since it needs no network.
    await expect(page.evaluate(() => fetch('data:,x'))).rejects.toThrow('Failed to fetch');
  });

  it('gives the counts of the command that it shows, under delay, loss and faults', async () => {
    const url = await made(['--seed', '1']);
    const opened = await open(url, OFFLINE);
    await opened.page.selectOption('#speed', { label: 'Fastest' });
    const faults = 'fault=move+20:+kill+random:2&fault=%2B30ms:+restart+down&fault=stable:+corrupt+all';
    const cases = [
      faults,
      'delay=exp:5ms',
      `delay=normal:5ms:2ms&loss=0.1&duplicate=0.1&hosts=4&${faults}`,
      `delay=pareto:2ms:1.5&loss=0.2&daemon=distributed:0.3&${faults}`,
      'algorithm=colouring&delay=uniform:1ms..9ms&fifo=true',
    ];
    for (const [index, options] of cases.entries()) {
      await opened.page.goto(`${url}#format=1&shape=random:40&seed=${index + 2}&${options}`);
      await opened.sees('#case-command', new RegExp(`--seed ${index + 2}`));
      await expectCommandsResult(opened);
    }
    expect(opened.errors).toEqual([]);
  });

  it('runs each ready case to the end that its command has', async () => {
    const cwd = scratch();
    const opened = await open(await made(['--seed', '9']), OFFLINE);
    const { page, sees } = opened;
    await page.selectOption('#speed', { label: 'Fastest' });
    for (const [label, note, outcome] of [
      ['Kill the leader', /^The leader is killed/, 'Elected'],
      ['A hole', /^After the election/, 'No leader'],
      ['Lock-step', /^Waits are far shorter/, 'Timed out'],
      ['The fair cycle', /^A script gives/, 'Livelock'],
      ['Erosion after a restart', /^Erosion peels/, 'Several leaders'],
      ['A disc of degree 7', /^Off the grid/, 'Elected'],
    ]) {
      await page.selectOption('#case-choice', { label });
      await sees('#case-note', note);
      if (label === 'The fair cycle') {
        const [file] = await Promise.all([page.waitForEvent('download'), page.click('#case-file')]);
        await file.saveAs(join(cwd, file.suggestedFilename()));
      }
      await expectCommandsResult(opened, cwd);
      await sees('#outcome', outcome);
    }
    await page.goBack();
    await sees('#outcome', 'Several leaders');
    await page.selectOption('#case-choice', { label: "Dijkstra's ring" });
    await sees('#outcome', 'Stabilised');
    expect(opened.errors).toEqual([]);
  });

  it('changes a case from the keyboard at phone width, and shares it by its address', async () => {
    const { page, errors, sees, overflows } = await open(await made(['--seed', '1']), { ...OFFLINE, ...PHONE });
    await sees('#outcome', 'Running');
    const press = async (keys) => {
      for (const key of keys.split(' ')) await page.keyboard.press(key);
    };
    // Past the theme and the case to the speed, on to Change, and past Copy link to the shape and its size.
    await press('Tab Tab Tab End Tab Tab Tab Tab Enter Tab Tab ArrowDown Tab x Enter');
    await sees('#case-error', /^Not run: shape: "line:x" should have the form line:N/);
    await sees('#outcome', 'Elected');
    await press('Backspace 7 Enter');
    await sees('#sentence', /is the leader of 7 particles/);
    await sees('#case-error', '');
    expect(await page.evaluate('document.activeElement.id')).toBe('case-size');
    expect(await overflows()).toBe(false);
    expect(new URL(page.url()).hash).toBe('#format=1&shape=line:7&seed=1');

    const other = await open(page.url(), OFFLINE);
    await other.sees('#sentence', await page.textContent('#sentence'));
    expect(errors).toEqual([]);
  });

  it("runs Dijkstra's ring as its command does, with its options in the form, and drops them for another algorithm", async () => {
    const flags = ['--algorithm', DIJKSTRA, ...'--shape cycle:5 --param K=6 --root 0 --observe 5 --seed 3'.split(' ')];
    const expected = JSON.parse((await gouda(['run', ...flags, '--runtime', 'virtual', '--json'])).stdout);
    const { page, errors, sees, download } = await open(await made(flags), OFFLINE);
    await page.selectOption('#speed', { label: 'Fast' });
    await sees('#outcome', 'Stabilised');
    await sees('#numbers', new RegExp(`^LegitimateyesSince move${expected.stableMoves}Since round`));
    await page.selectOption('#speed', { label: 'Paused' });
    const seek = async (position) => {
      await page.fill('#scrubber', String(position));
      await page.evaluate('new Promise(requestAnimationFrame)');
    };
    await seek(0);
    await sees('#sentence', /^At step 0: not legitimate/);
    for (let position = 1; (await page.textContent('#outcome')) !== 'Stabilised'; position++) await seek(position);
    await sees('#position', `step ${expected.activations} · ${formatDuration(expected.elapsedMs)}`);
    expect(JSON.parse(readFileSync(await download('JSON', scratch()), 'utf8')).parameters).toEqual({ K: 6 });

    await page.click('#case-toggle');
    await page.fill('#case-param', 'K=8');
    await page.press('#case-param', 'Enter');
    await sees('#about', /^dijkstra \(K=8\).*root 0/);
    await sees('#case-command', /--param K=8 --root 0 --observe 5/);
    expect(page.url()).toContain('param=K=8&root=0&observe=5');
    await page.selectOption('#case-algorithm', 'colouring');
    await page.press('#case-seed', 'Enter');
    await sees('#about', /^colouring: 5 particles/);
    expect(errors).toEqual([]);
  });

  it('shows the key hints clear of the timeline, and a claim to lead as the picture has it', async () => {
    const { page, sees } = await open(await made(['--seed', '1']), OFFLINE);
    await page.press('#lattice', 'l');
    const [keys, timeline] = await Promise.all(['#keys', '#timeline'].map((id) => page.locator(id).boundingBox()));
    expect(keys.y + keys.height).toBeLessThanOrEqual(timeline.y);
    const fillOf = (text) =>
      page.locator(`#legend .near:text-is("${text}") path`).evaluate((path) => getComputedStyle(path).fill);
    expect(await fillOf('sink')).toBe('rgb(251, 223, 142)');
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await fillOf('sink')).toBe('rgb(201, 162, 39)');
    await page.selectOption('#case-choice', { label: 'Erosion after a restart' });
    await sees('#about', /^erosion/);
    expect(await fillOf('claims to lead')).toBe('none');
  });

  it('answers the page on hexagon:18 while it elects', async () => {
    const flags = ['--shape', 'hexagon:18', '--seed', '1', '--delay', 'exp:5ms'];
    const { page, errors, sees, download } = await open(await made(flags), OFFLINE);
    await sees('#position', /^step [1-9]/);
    await page.click('#hold');
    await sees('#outcome', 'On hold');
    await page.press('#lattice', 'n');
    await sees('#next-move', /^Can move/);
    expect(readFileSync(await download('Scenario', scratch()), 'utf8')).toContain('move 0: hold');
    await page.click('#hold');
    await page.selectOption('#speed', { label: 'Fastest' });
    await sees('#sentence', /is the leader of 1,027 particles/);
    expect(errors).toEqual([]);
  });

  it('says what is wrong with a link or a fault, as text, and goes on', async () => {
    const url = await made(['--seed', '1']);
    const { page, errors, sees } = await open(`${url}#format=1&algorithm=<img src=x>`, OFFLINE);
    await sees('#sentence', /^This link cannot be run: algorithm: unknown algorithm "<img src=x>"/);
    await page.click('#again');
    await sees('#outcome', 'Running');
    await page.goto(`${url}#format=1&seed=1&fault=0:+kill+0,0&fault=0:+step+0,0`);
    await sees('#case-error', /^A fault was left out: .*0,0 is down/);
    await page.goto(`${url}#format=1&delay=10s&retry-after=1us`);
    await sees('#sentence', /^The run stopped: over 500,000 messages are on their way/);
    expect(errors).toEqual([]);
  });

  it.each([
    ["throw new Error('</script> boom')", /^The run stopped: mine\.js:2: step threw Error: <\/script> boom\n {2}me = /],
    ['for (;;);', /^The run stopped: it has not answered for 10 s/],
  ])("outlives a user's algorithm that does %s", async (statement, message) => {
    const cwd = scratch();
    // It counts to the fault, which lies beyond the inputs that are tried when it is loaded.
    const algorithm = `export default { name: 'mine', leader: () => false, start: 'blank', variables: { n: [...Array(9000).keys()] },
      step({ n }) { if (n === 7) { ${statement} } return { n: Math.min(n + 1, 8999) }; } };`;
    writeFileSync(join(cwd, 'mine.js'), algorithm);
    const { page, sees } = await open(await made(['--algorithm', 'mine.js', '--shape', 'line:2'], cwd), OFFLINE);
    await page.selectOption('#speed', { label: 'Fastest' });
    await sees('#sentence', message);
    await page.selectOption('#case-choice', { label: 'Kill the leader' });
    await sees('#outcome', 'Elected');
  });
});
