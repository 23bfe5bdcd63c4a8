import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { gouda, runJson, scratch, serve } from '../support/gouda.js';
import { PHONE, useChromium } from './support.js';

const open = useChromium();
const held = (shape, ...more) =>
  serve(['run', '--shape', shape, '--seed', '1', '--init', 'blank', '--fault', '0: hold', ...more]);
const particlesIn = (path) => JSON.parse(readFileSync(path, 'utf8')).particles;

describe('editing a swarm on the page', () => {
  it('builds a directed triangle, explains R4, steps to a leader, and gives a scenario that ends the same way', async () => {
    const [shape, cwd] = ['triangle:2', scratch()];
    const swarm = await held(shape);
    const { page, errors, sees, clickCell, download, showsLeader } = await open(swarm.url);
    await sees('#hint', /Click an edge to turn it/);
    // An undirected edge comes to point at the nearer end. The first is made to point the wrong way, and is turned.
    for (const spot of [
      [0.4, 0],
      [0.4, 0],
      [0.4, 0.6],
      [0, 0.4],
    ])
      await clickCell(shape, spot);
    await clickCell(shape, [0, 0]);
    await sees('#details', /R4: the triangle 0,0 1,0 0,1 is a directed cycle/);
    await sees('#next-move', /would write out=none. It would take E, which breaks R4, so it takes none/);
    const triangle = await page.getAttribute('#scrubber', 'max');

    await page.click('text=Play daemon');
    await clickCell(shape, [0, 0]);
    await sees('#undirected', '1');
    await clickCell(shape, [1, 0]);
    await sees('#sentence', '0,0 is the leader of 3 particles.');
    expect(await showsLeader()).toBe(true);

    const scenario = await download('Scenario', cwd);
    const end = await download('JSON', cwd);
    for (const runtime of ['virtual', 'processes', 'atomic']) {
      const { result } = await runJson([scenario, '--runtime', runtime, '--save', 'end.json'], { cwd });
      expect(result).toMatchObject({ outcome: 'elected', leader: [0, 0], moves: 2 });
      expect(particlesIn(join(cwd, 'end.json'))).toEqual(particlesIn(end));
    }

    await page.fill('#scrubber', triangle);
    await sees('#violations', '1');
    expect((await gouda(['check', await download('JSON', cwd)])).stdout).toMatch(/^R4: the triangle/);
    expect(readFileSync(await download('SVG', cwd), 'utf8')).toContain('<g id="cycle"');
    expect(readFileSync(await download('TikZ', cwd), 'utf8')).toContain('\\fill[cycle]');
    expect(errors).toEqual([]);
  });

  it("edits a graph whose names are users' text, and gives a scenario that ends the same way", async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'g.dot'), 'graph { "<b>a b</b>" -- leader -- "x,\\"y" }');
    const swarm = await held(join(cwd, 'g.dot'), '--runtime', 'virtual');
    const { page, errors, sees, download, showsLeader } = await open(swarm.url);
    await sees('#hint', /^Click a particle to look inside it. Click an edge/);
    expect(await page.isHidden('text=Draw cells')).toBe(true);

    await page.locator('#lattice').press('ArrowLeft');
    await sees('#selection', /^Particle leader/);
    await page.locator('#lattice').press('ArrowLeft');
    await sees('#selection', /^Particle <b>a b<\/b>/);
    await page.click('#turn-0');
    await sees('#undirected', '1');
    await page.locator('#lattice').press('ArrowRight');
    await page.click('[data-verb=remove]');
    await sees('#about', /2 particles/);
    await page.click('#hold');
    await sees('#outcome', 'Several leaders');
    expect(await showsLeader()).toBe(false);

    const [scenario, end] = [await download('Scenario', cwd), await download('JSON', cwd)];
    await runJson([scenario, '--save', 'end.json'], { cwd });
    expect(particlesIn(end).map(({ at }) => at)).toEqual(['<b>a b</b>', 'x,"y']);
    expect(particlesIn(join(cwd, 'end.json'))).toEqual(particlesIn(end));
    expect(errors).toEqual([]);
  });

  it('turns an edge and steps to a leader by keyboard', async () => {
    const swarm = await held('line:3', '--runtime', 'virtual');
    const { page, sees } = await open(swarm.url);
    await sees('#sentence', 'On hold: 2 particles can move.');
    await page.locator('#lattice').press('n');
    await Promise.all([sees('#selection', /^Particle 0,0/), sees('#next-move', /^Can move/)]);
    await page.keyboard.press('Space');
    await sees('#undirected', '1');
    await page.keyboard.press('ArrowRight');
    await sees('#selection', /^Particle 1,0/);
    await page.locator('#turn-0').press('Enter');
    await sees('#sentence', '2,0 is the leader of 3 particles.');
    await sees('#turn-0', /^outgoing/);
    await page.keyboard.press('Enter');
    await sees('#turn-0', /^incoming/);
  });

  it('adds and removes a run of cells by dragging, and marks a slow link', async () => {
    const shape = 'hexagon:2';
    const swarm = await held(shape, '--runtime', 'virtual');
    const { page, sees, spot } = await open(swarm.url);
    await sees('#outcome', 'On hold');
    await page.click('text=Draw cells');
    const drag = async (from, to) => {
      await page.mouse.move(...(await spot(shape, from)));
      await page.mouse.down();
      await page.mouse.move(...(await spot(shape, to)));
      await page.mouse.up();
    };
    await drag([-2, 2], [1, 2]);
    await sees('#toast', 'Done: remove -2,2 · remove -1,2 · remove 0,2');
    await drag([3, 0], [3, -2]);
    await Promise.all([sees('#toast', 'Done: add 3,0 · add 3,-1 · add 3,-2'), sees('#about', /19 particles/)]);

    await swarm.command('delay 300ms 0,0 1,0');
    await sees('#single-links', '0,0 to 1,0: 300ms');
    expect(await page.isVisible('#legend-slow')).toBe(true);
  });

  it("shows and edits a user's algorithm on a phone, with its words as text", async () => {
    const cwd = scratch();
    const values = ['<img src=x>', 'a b, 5%'];
    const step = `(me) => (me.word === '<img src=x>' ? { word: 'a b, 5%' } : undefined)`;
    writeFileSync(
      join(cwd, 'a.js'),
      `export default { name: '<b>', variables: { word: ${JSON.stringify(values)} }, step: ${step}, check() {} }`,
    );
    const swarm = await held('line:2', '--runtime', 'virtual', '--algorithm', join(cwd, 'a.js'));
    const { page, errors, sees, clickCell, overflows, download } = await open(swarm.url, PHONE);
    await Promise.all([sees('#legend-own', /word = <img src=x>.*word = a b, 5%/), sees('#activable', '2')]);
    await clickCell('line:2', [0, 0]);
    await page.selectOption('#details select', { label: values[1] });
    await Promise.all([sees('#activable', '1'), sees('#next-move', 'Cannot move.')]);
    const toast = await page.locator('#toast').boundingBox();
    expect(toast.y).toBeGreaterThan(PHONE.viewport.height / 2);
    await page.click('text=Resume');
    await sees('#outcome', 'Solved');
    const { result } = await runJson([await download('Scenario', cwd), '--algorithm', 'a.js'], { cwd });
    expect(result).toMatchObject({ outcome: 'solved', moves: 1 });
    expect([await page.locator('img').count(), await overflows(), errors]).toEqual([0, false, []]);
  });
});
