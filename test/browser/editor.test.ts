import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { starters } from '../../src/playground/starters.js';
import { gouda, scratch } from '../support/gouda.js';
import { made, OFFLINE, PHONE, useChromium } from './support.js';

const open = useChromium();
const ELECTION = starters()[0].text;
const R4 = ' || breaksR4(out, neighbours)';

async function openEditor(url, options = OFFLINE) {
  const opened = await open(url, options);
  const { page } = opened;
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const field = page.getByRole('textbox', { name: 'Algorithm' });
  const type = async (text) => {
    await field.press('Control+a');
    await page.keyboard.insertText(text);
  };
  const save = async (cwd = scratch(), button = 'Save') => {
    const [file] = await Promise.all([page.waitForEvent('download'), press(button)]);
    const name = file.suggestedFilename();
    await file.saveAs(join(cwd, name));
    return { name, text: readFileSync(join(cwd, name), 'utf8') };
  };
  await press('Edit algorithm');
  return { ...opened, press, field, type, save };
}

describe('the editor', () => {
  it('finds what breaks with no R4, steps through it, and gives the mended text the verdict of the command', async () => {
    const cwd = scratch();
    const { page, errors, sees, press, type, save } = await openEditor(await made(['--seed', '1']));
    const expectCommandsReport = async (code) => {
      const { name } = await save(cwd);
      const [, ...words] = (await page.textContent('#verify-command')).split(' ');
      expect(words).toEqual(['verify', '--algorithm', name, '--up-to', '3']);
      expect(await gouda(words, { cwd })).toMatchObject({ code, stdout: await page.textContent('#verify-report') });
    };
    await sees('#editor-state', /^The swarm runs the built-in election/);
    await type(ELECTION.replace(R4, ''));
    await page.fill('#verify-size', '3');
    await press('Verify');
    await sees('#verify-verdict', 'Not verified.');
    await sees('#case-note', /^It is false that every final configuration meets the goal/);
    await sees('#sentence', 'On hold: 3 particles can move.');
    await page.goBack();
    await sees('#about', /^election: 19/);
    await page.goForward();
    await sees('#case-note', /after the 2 steps. Press Step for each.$/);
    await sees('#sentence', 'On hold: 3 particles can move.');
    await press('Step');
    await sees('#sentence', 'On hold: 2 particles can move.');
    await press('Step');
    await sees('#sentence', /goal not met: 0,0 breaks R4/);
    await expectCommandsReport(1);
    await save(cwd, 'Save case.yaml');
    const [, ...replay] = (await page.textContent('#case-command')).split(' ');
    expect(await gouda(replay, { cwd })).toMatchObject({ stdout: expect.stringContaining('0,0 breaks R4') });

    await type(`${ELECTION}// Mended.\n`);
    expect(await page.isVisible('#verify-stale')).toBe(true);
    await press('Run');
    await sees('#sentence', /is the leader of 3 particles/);
    await press('Verify');
    await sees('#verify-verdict', /^Verified/);
    expect(await page.isVisible('#verify-stale')).toBe(false);
    await expectCommandsReport(0);
    await page.selectOption('#verify-fairness', 'none');
    expect(await page.isVisible('#verify-stale')).toBe(true);
    expect(errors).toEqual([]);
  });

  it('runs on the present case, keeps the text over a reload, and leaves it out of the link', async () => {
    const url = await made(['--seed', '1']);
    const { page, errors, sees, press, type, save, overflows } = await openEditor(
      `${url}#format=1&shape=line:4&seed=5`,
      {
        ...OFFLINE,
        ...PHONE,
      },
    );
    const [ran, draft] = ['ran', 'draft'].map((name) => ELECTION.replace('my-election', name));
    await sees('#about', /^election: 4 particles/);
    await type(ran);
    await page.keyboard.press('Control+Enter');
    await sees('#about', /^ran: 4 particles.*seed 5/);
    await sees('#editor-state', 'The swarm runs this text.');
    expect(new URL(page.url()).hash).toMatch(/^#format=1&algorithm=election-\w{6}\.ts&shape=line:4&seed=5$/);
    expect(await overflows()).toBe(false);
    await type(draft);
    await page.keyboard.press('Tab');
    expect(await page.evaluate('document.activeElement.id')).toBe('verify-shapes');

    await page.reload();
    await sees('#about', /^ran: 4 particles/);
    await press('Edit algorithm');
    expect((await save()).text).toBe(draft);
    await press('Reset');
    expect(await save()).toEqual({ name: 'election.ts', text: ELECTION });
    await page.reload();
    await press('Edit algorithm');
    await press('Restore');
    expect((await save()).text).toBe(draft);

    const other = await openEditor(page.url());
    await other.sees('#sentence', /"election-\w{6}\.ts" was typed in another page, and a link holds no code/);
    await other.type(ran);
    await other.press('Run');
    await other.sees('#about', /^ran: 4 particles.*seed 5/);
    expect(other.page.url()).toBe(page.url());
    expect(errors).toEqual([]);
  });

  it("keeps the texts of two tabs apart, and does not hide a new version of the user's file", async () => {
    const cwd = scratch();
    const [first, second, a, b] = ['first', 'second', 'a', 'b'].map((name) => ELECTION.replace('my-election', name));
    writeFileSync(join(cwd, 'mine.ts'), first);
    const url = await made(['--algorithm', 'mine.ts'], cwd);
    const one = await openEditor(url);
    const two = await openEditor(url, { beside: one.page });
    await one.type(a);
    expect((await two.save()).text).toBe(first);
    await two.type(b);
    await one.page.reload();
    await one.press('Edit algorithm');
    expect((await one.save()).text).toBe(a);

    writeFileSync(join(cwd, 'mine.ts'), second);
    const three = await openEditor(await made(['--algorithm', 'mine.ts'], cwd), { beside: one.page });
    expect((await three.save()).text).toBe(second);
    await three.press('Restore');
    expect((await three.save()).text).toBe(b);
  });

  it('shows a mistake at its line, and outlives an endless loop', async () => {
    const { page, sees, press, type, save } = await openEditor(await made(['--seed', '1']));
    const before = (statement) => ELECTION.replace('    const out = neighbours', `    ${statement}\n$&`);
    for (const [statement, complaint] of [
      ['const a b;', /^syntax error/],
      ["require('node:fs');", /^a page cannot import "node:fs"/],
      ['nothing.here;', /^step threw ReferenceError: nothing is not defined/],
    ]) {
      await type(before(statement));
      await press('Run');
      await sees('.complaint', complaint);
      await sees('.mistake', `    ${statement}`);
      await sees('#editor-error', /^(Not run|The run stopped): election-\w{6}\.ts:37: /);
    }
    await type(before('for (;;);'));
    await press('Run');
    await press('Verify');
    await sees('#editor-error', /^The run stopped: it has not answered for 10 s/);
    await sees('#verify-progress', /^No progress for 10 s/);
    await press('Stop');
    expect((await save()).text).toBe(before('for (;;);'));

    await press('Reset');
    await press('Run');
    await sees('#outcome', 'Running');
    await page.fill('#verify-size', '6');
    await press('Verify');
    await sees('#verify-progress', /^Checking size \d: \d+ of \d+ shapes/);
    await press('Stop');
    await sees('#verify-progress', 'Stopped, with no verdict.');
    await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(1);
  });

  it("opens each example on its own case, where it verifies, and the user's file first", async () => {
    const cwd = scratch();
    const mine = `// Mine.\n${ELECTION.replace('my-election', 'mine')}`;
    writeFileSync(join(cwd, 'election.ts'), mine);
    const { page, errors, sees, press, save } = await openEditor(await made(['--algorithm', 'election.ts'], cwd));
    await sees('#about', /^mine: 19/);
    expect(await save()).toEqual({ name: 'election.ts', text: mine });
    for (const { file } of starters().slice(1)) {
      await page.selectOption('#editor-choice', file);
      await sees('#case-command', new RegExp(`--algorithm ${file}`));
      await press('Verify');
      await sees('#verify-verdict', /^Verified/);
    }
    await page.selectOption('#editor-choice', 'example-election.ts');
    await sees('#about', /^my-election: 19/);
    expect(errors).toEqual([]);
  });

  it('gives typed code neither the network, the page nor its storage', async () => {
    const html = readFileSync(new URL(await made(['--seed', '1'])));
    const asked = [];
    const server = createServer((request, response) => {
      asked.push(request.url);
      response.writeHead(200, { 'content-type': 'text/html', 'access-control-allow-origin': '*' }).end(html);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const url = `http://127.0.0.1:${server.address().port}/`;
    const { page, sees, press, type } = await openEditor(url, {});
    const lines = [];
    page.on('console', (message) => message.text().startsWith('tried') && lines.push(message.text()));
    const tries = {
      arithmetic: '1 + 1',
      fetch: `fetch('${url}fetch', { mode: 'no-cors' })`,
      script: `importScripts('${url}script')`,
      module: `eval("import('${url}module')")`,
      socket: `new Promise((onopen, onerror) => Object.assign(new WebSocket('ws${url.slice(4)}ws'), { onopen, onerror }))`,
      document: 'document.title',
      localStorage: 'localStorage.length',
      indexedDB: "indexedDB.open('a')",
      port: 'port.postMessage',
    };
    const attempts = Object.entries(tries).map(([name, code]) => `(async () => (await ${code}, '${name}'))()`);
    await type(`${ELECTION}
      Promise.allSettled([${attempts.join(', ')}]).then((all) => console.log('tried', all.flatMap((one) => one.value ?? []).join()));`);
    await press('Run');
    await sees('#about', /^my-election/);
    await expect.poll(() => lines[0], { timeout: 20_000 }).toBe('tried arithmetic');
    expect(asked).toEqual(['/']);
  });
});
