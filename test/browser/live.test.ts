import { describe, expect, it } from 'vitest';
import { freePort, serve, start, until } from '../support/gouda.js';
import { isAlive } from '../support/processes.js';
import { PHONE, useChromium } from './support.js';

const open = useChromium();
const SHAPE = 'hexagon:1';
const virtual = (options) => serve(['run', '--runtime', 'virtual', '--shape', SHAPE, '--seed', '1'], options);

describe('the live page', () => {
  it('watches an election on real processes, kills the leader by clicking, restarts it and sees one leader', async () => {
    const swarm = await serve(['run', '--shape', SHAPE, '--seed', '1', '--fault', '0: hold']);
    const { page, errors, requests, sees, clickCell, showsLeader } = await open(swarm.url);
    await sees('#outcome', 'On hold');
    expect(await showsLeader()).toBe(false);
    await page.click('text=Resume');
    await sees('#outcome', 'Elected');
    const { leader, particles } = await swarm.reach('elected');
    await sees('#sentence', `${leader} is the leader of 7 particles.`);
    expect(await showsLeader()).toBe(true);

    const { pid, register } = particles.find(({ at }) => String(at) === String(leader));
    await clickCell(SHAPE, leader);
    await sees('#selection', `Particle ${leader}, the leader`);
    await sees('#details', new RegExp(`idle.*pid ${pid} .*${register}`));
    await page.click('button:text-is("Kill")');
    await sees('#outcome', 'Blocked');
    await sees('#sentence', /\(killed\) is down/);
    expect(await showsLeader()).toBe(false);
    await until(() => !isAlive(pid));

    await page.click('button:text-is("Restart")');
    await sees('#outcome', 'Elected');
    await Promise.all([sees('#sinks', '1'), sees('#violations', '0')]);
    expect(await showsLeader()).toBe(true);
    expect(errors).toEqual([]);
    expect(requests.filter((url) => !url.startsWith(swarm.url))).toEqual([]);
  });

  it('reconnects by itself after the coordinator restarts', async () => {
    const port = await freePort();
    start(['particle', '--join', `http://127.0.0.1:${port}`, '--capacity', '7']);
    const first = await serve(['coordinator', '--shape', SHAPE, '--seed', '1'], { port });
    const { page, sees } = await open(first.url);
    await sees('#outcome', 'Elected');
    first.child.kill('SIGKILL');
    await sees('#outcome', 'Offline');
    expect(await page.isDisabled('#elect')).toBe(true);

    const second = await serve(['coordinator', '--shape', SHAPE, '--seed', '2'], { port });
    await Promise.all([sees('#outcome', 'Elected'), sees('#about', /seed 2$/)]);
    await page.click('text=Scramble all');
    await second.reach(({ recoveries }) => recoveries.length === 1);
  });

  it('lets a late visitor scrub back, make a hole, fill it, and start a watchable election', async () => {
    const swarm = await virtual();
    await swarm.reach('elected');
    const { page, errors, sees, clickCell } = await open(swarm.url);
    await sees('#outcome', 'Elected');
    await page.fill('#scrubber', '0');
    await sees('#sentence', /^At step 0: \d+ rule violations/);
    await page.click('#to-end');

    await clickCell(SHAPE, [0, 0]);
    await page.click('button:text-is("Remove")');
    await Promise.all([sees('#sentence', /settled.*1 hole \(at 0,0\)/), sees('#selection', 'Empty cell 0,0')]);
    await clickCell(SHAPE, [0, 0]);
    await sees('#sentence', /is the leader of 7 particles/);

    await swarm.command('kill 1,0');
    await sees('#outcome', 'Blocked');
    await page.click('text=Watch a new election');
    await Promise.all([sees('#sentence', /^Electing: \d particles? can move\.$/), sees('#toast', /corrupt all/)]);
    expect(await page.inputValue('#pace')).toBe('1000ms');
    await page.selectOption('#pace', 'auto');
    await sees('#outcome', 'Elected');
    expect(errors).toEqual([]);
  });

  it('can be worked by keyboard alone, and shows a refused command as text', async () => {
    const swarm = await virtual();
    const { page, sees } = await open(swarm.url);
    await sees('#outcome', 'Elected');
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    await keys('Tab', 'Enter');
    expect(await page.getAttribute('html', 'data-theme')).toBe('dark');
    await keys('Tab', 'ArrowRight', 'ArrowRight', 'ArrowRight');
    await sees('#selection', 'Empty cell 2,0');
    await keys('Enter');
    await sees('#sentence', /leader of 8 particles/);

    const controls = page.locator(':is(button, input, select, #lattice):visible');
    await page.focus('#theme');
    for (const control of await controls.all()) {
      expect(await control.evaluate((element) => element === document.activeElement || element.outerHTML)).toBe(true);
      await keys('Tab');
    }

    await page.locator('#lattice').press('Enter');
    await keys('Enter');
    await sees('#selection', 'Particle 2,0, down');
    await page.fill('#delay', 'exp:2ms');
    await keys('Enter', 'Tab', '7', 'Enter');
    await swarm.reach(({ askedDelayMs }) => askedDelayMs === 2);
    await sees('#toast', /^Not done: .* is not a probability/);
    await page.fill('#command', '<b>kill</b> 0,0');
    await keys('Enter');
    await sees('#toast', /^Not done: unknown command "<b>kill<\/b>"/);
  });

  it('takes the token from the address or asks for it, and fits a phone', async () => {
    const token = 'a+shared&secret';
    const swarm = await virtual({ env: { GOUDA_TOKEN: token } });
    const linked = await open(`${swarm.url}/#token=${encodeURIComponent(token)}`, PHONE);
    await linked.sees('#outcome', 'Elected');
    await linked.clickCell(SHAPE, [1, 0]);
    await linked.sees('#details', /inside the coordinator/);
    expect([linked.page.url(), linked.errors, await linked.overflows()]).toEqual([`${swarm.url}/`, [], false]);

    const { page, sees } = await open(swarm.url);
    await page.fill('#token', 'not-the-secret');
    await page.keyboard.press('Enter');
    await sees('#login-note', /refused/);
    await page.fill('#token', token);
    await page.keyboard.press('Enter');
    await sees('#outcome', 'Elected');
  });
});
