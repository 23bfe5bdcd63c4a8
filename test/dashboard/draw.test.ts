import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DomUtils, parseDocument } from 'htmlparser2';
import { describe, expect, it } from 'vitest';
import { builtIn, DEFAULT_PROGRAM } from '../../src/program/catalogue.js';
import { compile } from '../../src/program/compile.js';
import { descriptionOf, marksOf, styleOf } from '../../src/figure/appearance.js';
import { draw } from '../../src/cli/draw.js';
import { figureOf, judgedPanel } from '../../src/figure/figure.js';
import { panelsOfScript } from '../../src/figure/steps.js';
import { texText } from '../../src/figure/writers/tex-text.js';
import { textPicture } from '../../src/figure/writers/terminal.js';
import { initialSwarm } from '../../src/swarm/start.js';
import { simulate } from '../support/simulate.js';
import { svgOf } from '../../src/figure/writers/svg.js';
import { tikzOf } from '../../src/figure/writers/tikz.js';
import { parseConfiguration } from '../../src/formats/shape-file.js';
import { gouda, ROOT, scratch } from '../support/gouda.js';
import { HOSTILE, MARKUP } from './support.js';

const file = (links) =>
  JSON.stringify({
    format: 1,
    particles: Object.entries(links).map(([at, out]) => ({ at: at.split(',').map(Number), out })),
  });
function figure(text, name = 'shape', program = DEFAULT_PROGRAM) {
  const { panel, finding } = judgedPanel(initialSwarm(program, parseConfiguration(text, 'shape'), 'given'));
  return figureOf([panel], styleOf(descriptionOf(program)), { name, finding });
}
const row = (name, values) =>
  JSON.stringify({ format: 1, particles: values.map((value, q) => ({ at: [q, 0], variables: { [name]: value } })) });
function inGroup(svg, id, tag) {
  const { children } = parseDocument(svg, { xmlMode: true });
  return DomUtils.getElementsByTagName(tag, DomUtils.getElementById(id, children));
}
const texts = (svg, id) => inGroup(svg, id, 'text').map(DomUtils.textContent);
async function drawn(text, name, flags = {}, ending = 'svg') {
  const folder = scratch();
  const [input, out] = [join(folder, name), join(folder, `figure.${ending}`)];
  writeFileSync(input, text);
  await draw(input, { out, ...flags });
  return readFileSync(out, 'utf8');
}
const ELECTED = file({ '0,0': [0], '1,0': [] });
/** A directed triangle, then an edge that is out/out, an undirected one, and one to an empty cell. */
const BROKEN = file({ '0,0': [0], '1,0': [0, 2], '0,1': [4], '2,0': [3], '3,0': [0] });

describe('a figure', () => {
  it('shows each kind of edge and each broken rule, in SVG and in TikZ', () => {
    const svg = parseDocument(svgOf(figure(BROKEN)), { xmlMode: true });
    const drawn = (id) => DomUtils.getElementsByTagName('path', DomUtils.getElementById(id, svg.children)).length;
    expect(['directed', 'clash', 'undirected', 'loose', 'cycle'].map(drawn)).toEqual([3, 1, 1, 1, 1]);
    expect(DomUtils.getElementsByTagName('text', svg).map(DomUtils.textContent)).toEqual(['R4', 'R3', 'R2']);
    const tikz = tikzOf(figure(BROKEN));
    for (const line of ['[directed] (0,1) -- (0,0)', '[clash] (1,0) -- (2,0)', '[undirected] (2,0) -- (3,0)']) {
      expect(tikz).toContain(line);
    }
  });

  it('has a leader only if the configuration is valid with one sink, and judges no file without links', async () => {
    const kinds = (text) => figure(text).panels[0].particles.map(({ kind }) => kind);
    expect(kinds(ELECTED)).toEqual(['particle', 'leader']);
    expect(kinds(file({ '0,0': [0, 1], '1,0': [] }))).toEqual(['broken', 'sink']);
    expect(await drawn('0,0\n1,0', 'shape.txt')).toMatch(/2 particles; no links given.*id="plain"/s);
  });

  it('keeps markup in a name as text', () => {
    const named = figure(ELECTED, `${MARKUP}\r\n\0${MARKUP}`);
    const svg = parseDocument(svgOf(named), { xmlMode: true });
    expect(DomUtils.textContent(DomUtils.getElementsByTagName('title', svg))).toBe(`${MARKUP}   ${MARKUP}`);
    expect(DomUtils.getElementsByTagName('img', svg)).toEqual([]);
    const lines = tikzOf(named).split(/[\r\n]/);
    expect(lines.filter((line) => line.includes('alert'))).toEqual([expect.stringMatching(/^% /)]);
  });

  it('keeps coordinates within what TeX can count', () => {
    for (const cells of ['900000,5\n900001,5', '0,0\n-399,0\n-599,400']) {
      const coordinates = tikzOf(figure(cells))
        .match(/(?<=\] \()-?\d+,-?\d+/g)
        .join()
        .split(',');
      expect(Math.max(...coordinates.map(Math.abs))).toBeLessThanOrEqual(320);
    }
    expect(() => tikzOf(figure('0,0\n900000,0'))).toThrow('write an .svg');
  });

  it('is read by TeX with plain punctuation, and never as an argument, so that babel cannot change it', () => {
    expect(tikzOf(figure(BROKEN))).toMatch(/\\catcode60 12\\catcode62 12.*\n\\setbox2\\hbox\{\\begin\{tikzpicture\}/);
  });
});

describe('an algorithm with no draw', () => {
  const ERODING = row('state', ['eroded', 'candidate', 'blank']);

  it('has a colour and a label for each value, and a legend, in a figure and in the terminal', () => {
    const svg = svgOf(figure(ERODING, 'shape', builtIn('erosion')));
    expect(new Set(inGroup(svg, 'particle', 'circle').map(({ attribs }) => attribs.fill)).size).toBe(4);
    expect(texts(svg, 'labels').slice(0, 3)).toEqual(['e', 'c', 'b']);
    expect(texts(svg, 'legend')).toContain('state = eroded');
    expect(textPicture(builtIn('erosion'), parseConfiguration(ERODING, 'shape'), 'timeout')).toBe(
      '  e   c   b\n\n  b state = blank   c state = candidate   e state = eroded\n\n',
    );
  });

  it('shows a claim to lead in the legend as the particle that makes it looks, and only if one does', () => {
    const svgFor = (states) => svgOf(figure(row('state', states), 'shape', builtIn('erosion')));
    const svg = svgFor(['leader', 'candidate']);
    const [drawn, sample] = inGroup(svg, 'sink', 'circle').flatMap(({ attribs }, i) => (i % 2 ? [] : attribs.fill));
    expect([drawn, sample]).toEqual(['#44BB99', '#44BB99']);
    expect(texts(svg, 'legend')).toContain('claims to lead');
    expect(texts(svgFor(['eroded', 'candidate']), 'legend')).not.toContain('claims to lead');
  });

  it('gives the colour as many variables as it can, the label the rest, and says which values share a colour', () => {
    const legend = (declaration) =>
      styleOf(
        descriptionOf(compile(() => ({ algorithm: { name: 'a', step() {}, check() {}, ...declaration } }), null)),
      ).legend.map(({ text }) => text);
    const variables = { a: [false, true], many: [0, 1, 2, 3, 4], b: ['x', 'y'] };
    expect(legend({ variables, portVariables: { p: [0, 1, 2] } })).toEqual([
      'a = false, b = x',
      'a = true, b = x',
      'a = false, b = y',
      'a = true, b = y',
      'label: many',
      'p is not 0',
    ]);
    const heights = legend({ variables: { h: Array.from({ length: 19 }, (_, i) => i) } });
    expect([heights.length, ...heights.slice(0, 2)]).toEqual([9, 'h = 0, 9, …', 'h = 1, 10']);
  });

  const upTo = (count) => Array.from({ length: count }, (_, i) => i);
  const programOf = (declaration) =>
    compile(() => ({ algorithm: { name: 'a', step() {}, check() {}, ...declaration } }), null);

  it.each([
    [{ distance: upTo(31), phase: ['idle', 'wave'] }, { distance: 17, phase: 'wave' }, 1, '17', 'label: distance'],
    [{ best: upTo(12), far: upTo(12) }, { best: 11, far: 3 }, 2, '11,3', 'label: best, far'],
    [
      { a: upTo(9), on: [false, true], m: ['wait', 'work'] },
      { a: 4, on: true, m: 'work' },
      4,
      't,1',
      'label: on, index of m',
    ],
    [
      { a: upTo(200), b: upTo(200), c: upTo(20), d: upTo(20) },
      { a: 150, b: 7, c: 10, d: 1 },
      1,
      '150,7',
      'label: a, b; not shown: d',
    ],
  ])('shows each of several variables, or says that it does not (%#)', (variables, values, colour, label, text) => {
    const file = JSON.stringify({ format: 1, particles: [{ at: [0, 0], variables: values }] });
    const { faces, style } = marksOf(
      initialSwarm(programOf({ variables }), parseConfiguration(file, 'shape'), 'given'),
    );
    expect([faces[0].colour, faces[0].label, style.legend.at(-1).text]).toEqual([colour, label, text]);
  });

  it('marks the root in SVG, TikZ and the terminal, whose table has the ids', () => {
    const program = programOf({ assumes: ['root', 'ids'], variables: { x: [0, 1] } });
    const fileOf = (...places) =>
      JSON.stringify({
        format: 1,
        particles: places.map((place, i) => ({ ...place, variables: { x: i, root: i === 0, id: 1 - i } })),
      });
    const cells = fileOf({ at: [0, 0] }, { at: [1, 0] });
    const rooted = figure(cells, 'shape', program);
    expect([inGroup(svgOf(rooted), 'root', 'path').length, texts(svgOf(rooted), 'legend').at(-1)]).toEqual([2, 'root']);
    expect(tikzOf(rooted)).toMatch(/root\/\.style.*\\node\[root\] at \(0,0\)/s);
    const shown = (text) => textPicture(program, parseConfiguration(text, 'shape'), 'solved');
    expect(shown(cells)).toBe(' [0]  1\n\n  [ ] root\n\n');
    expect(shown(fileOf({ at: 'a', neighbours: ['b'] }, { at: 'b', neighbours: ['a'] }))).toBe(
      '    a  id=1  x=0  (root)\n    b  id=0  x=1\n\n',
    );
  });

  it('cannot put markup in SVG, commands in TeX or escapes in a terminal', () => {
    const [program, text] = [compile(() => ({ algorithm: HOSTILE }), null), row('my_word', HOSTILE.variables.my_word)];
    const hostile = figure(text, 'shape', program);
    expect(texts(svgOf(hostile), 'legend')).toContain('my_word = <img src=x>');
    expect(tikzOf(hostile)).not.toMatch(/\\input\{x|my_word|[^\n -~]/);
    expect(textPicture(program, parseConfiguration(text, 'shape'), 'solved')).not.toContain('\u001b');
    expect(texText('é%★漢')).toBe("\\'{e}{\\ttfamily\\symbol{37}}$\\star$U+6F22");
  });
});

describe('the panels of a script', () => {
  const UNFAIR = readFileSync(join(ROOT, 'examples/unfair.yaml'), 'utf8');

  it('are the steps of a run of it, joint ones too, without those in which no one can move', async () => {
    const script = ['0,0 1,0', '0,0', '0,0', '1,0 2,0', '2,0', '3,0 1,0'];
    const options = { runtime: 'atomic', shape: 'line:4', init: 'blank', daemon: { script } };
    const { program, configuration, daemon } = (await simulate({ ...options, maxMoves: 1 })).run.scenario;
    const swarm = initialSwarm(program, configuration, 'blank', 1);
    const panels = [...panelsOfScript(swarm, daemon.script.steps, Infinity)];
    const movers = panels.flatMap((panel) => panel.movers);
    const { of, run } = await simulate({ ...options, maxMoves: movers.length });
    expect(
      of('activation')
        .filter(({ moved }) => moved)
        .map(({ at }) => String(at))
        .sort(),
    ).toEqual(movers.map(String).sort());
    expect(swarm.registers).toEqual(run.coordinator.execution.swarm.registers);
    expect(panels.length).toBeLessThanOrEqual(script.length);
  });

  it('wrap into rows, mark each mover, and say when the execution is back at its start', async () => {
    const svg = await drawn(UNFAIR, 'unfair.yaml', { steps: true, columns: '5' });
    const captions = inGroup(svg, 'captions', 'text');
    expect([captions.length, DomUtils.textContent(captions.at(-1))]).toEqual([13, '(13) = (1)']);
    expect(new Set(captions.map(({ attribs }) => attribs.y)).size).toBe(3);
    expect(inGroup(svg, 'mover', 'circle')).toHaveLength(12);
    const tikz = await drawn(UNFAIR, 'unfair.yaml', { steps: true, maxMoves: '3' }, 'tex');
    expect(tikz.match(/\\filldraw\[mover\]/g)).toHaveLength(3);
  });

  it.each([
    ['shape: line:2', { steps: true }, 'draws a script, and it has none'],
    [`${UNFAIR}fault: ['stable: kill 0,0']`, { steps: true }, 'with no faults'],
    [UNFAIR, {}, 'pass --steps'],
  ])('are refused with the reason (%#)', (text, flags, reason) =>
    expect(drawn(text, 'a.yaml', flags)).rejects.toThrow(reason),
  );
});

describe('gouda draw', () => {
  it('writes the format that the name asks for', async () => {
    const cwd = scratch();
    writeFileSync(join(cwd, 'end.json'), ELECTED);
    expect((await gouda(['draw', 'end.json', '--out', 'end.svg'], { cwd })).code).toBe(0);
    await draw(join(cwd, 'end.json'), { out: join(cwd, 'end.TEX') });
    expect(readFileSync(join(cwd, 'end.svg'), 'utf8')).toMatch(/^<svg.*1,0 is the leader/s);
    expect(readFileSync(join(cwd, 'end.TEX'), 'utf8')).toContain('\\filldraw[leader] (1,0)');
  });

  it('refuses a bad output before it reads the file, and a shape too large for TeX, and writes nothing', async () => {
    const folder = scratch();
    const attempt = (name, out) => draw(join(folder, name), { out: join(folder, out) });
    await expect(attempt('missing.json', 'end.png')).rejects.toThrow('should end in .svg or .tex');
    await expect(attempt('missing.json', 'no/end.svg')).rejects.toThrow('there is no folder');
    writeFileSync(
      join(folder, 'big.txt'),
      Array.from({ length: 1001 }, (_, i) => `${i % 80},${Math.floor(i / 80)}`).join('\n'),
    );
    await expect(attempt('big.txt', 'big.tex')).rejects.toThrow('the limit for .tex');
    expect(readdirSync(folder)).toEqual(['big.txt']);
  });
});
