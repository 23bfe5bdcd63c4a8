import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch } from 'puppeteer-core';
import { expect, it, onTestFinished } from 'vitest';
import { findBrowser } from '../../scripts/browsers.js';
import { starters } from '../../src/playground/starters.js';
import { gouda, scratch } from '../support/gouda.js';
import { made, PATIENCE_MS } from './support.js';

it("elects in Firefox with the command's counts, and edits, verifies and steps there", async () => {
  const cwd = scratch();
  const flags = ['--seed', '1', '--delay', 'exp:5ms'];
  // Playwright drives only a Firefox that it has patched.
  const browser = await launch({
    browser: 'firefox',
    executablePath: findBrowser('Firefox', 'GOUDA_FIREFOX', ['firefox-esr', 'firefox']),
    defaultViewport: { width: 1366, height: 768 },
    extraPrefsFirefox: { 'network.dns.disabled': true, 'browser.download.folderList': 2, 'browser.download.dir': cwd },
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const textOf = (selector) => page.$eval(selector, (element) => element.textContent);
  const sees = (selector, pattern) => expect.poll(() => textOf(selector), { timeout: PATIENCE_MS }).toMatch(pattern);
  const paste = async (text) => {
    await page.focus('.cm-content');
    await page.keyboard.down('Control');
    await page.keyboard.press('a');
    await page.keyboard.up('Control');
    await page.evaluate((words) => document.execCommand('insertText', false, words), text);
  };

  await page.goto(await made(flags));
  await page.select('#speed', '1000');
  const result = JSON.parse((await gouda(['run', '--runtime', 'virtual', ...flags, '--json'])).stdout);
  await sees('#sentence', result.explanation);
  await sees('#numbers', `Moves${result.moves}Link moves${result.linkMoves}`);

  const { text } = starters()[0];
  await page.click('#editor-toggle');
  await paste(text.replace('    const out = neighbours', '    nothing.here;\n$&'));
  await page.click('#editor-run');
  await sees('#editor-error', /:37: step threw ReferenceError/);
  await sees('.mistake', 'nothing.here;');

  const noR4 = text.replace(' || breaksR4(out, neighbours)', '');
  await paste(noR4);
  await page.locator('#verify-size').fill('3');
  await page.click('#verify');
  await sees('#sentence', 'On hold: 3 particles can move.');
  for (const sentence of ['On hold: 2 particles can move.', '0,0 breaks R4']) {
    await page.click('[data-command="step"]');
    await sees('#sentence', sentence);
  }
  const [, ...words] = (await textOf('#verify-command')).split(' ');
  await page.click('#editor-save');
  await expect.poll(() => readFileSync(join(cwd, words[2]), 'utf8'), { timeout: PATIENCE_MS }).toBe(noR4);
  expect(await gouda(words, { cwd })).toMatchObject({ code: 1, stdout: await textOf('#verify-report') });
  expect(errors).toEqual([]);
});
