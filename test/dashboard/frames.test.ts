import { directionsOut } from '../paper/election.js';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { faultLabels } from '../../src/dashboard/browser/fault-labels.js';
import { toConfigurationFile } from '../../src/graph/configuration.js';
import { Picture } from '../../src/dashboard/browser/picture.js';
import { electionStyle } from '../../src/figure/election-style.js';
import { DOT, Marks } from '../../src/figure/marks.js';
import { MAX_FRAMES, Timeline } from '../../src/dashboard/recording/timeline.js';
import { judge } from '../../src/algorithms/election/checker.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { Grid } from '../../src/graph/grid/grid.js';
import { simulate } from '../support/simulate.js';
import { ELECTION, framesOf, pictureAt, rowsOf } from './support.js';

const FAULTS = ['move 20: kill 1,0', '+20ms: restart down', 'stable: remove 2,0', 'stable: add 3,-1'];
const faulty = () => simulate({ delay: 'exp:2ms', fault: [...FAULTS, 'stable: cut 0,0 1,0', '+5ms: heal'] });

describe('the counts that are kept move by move', () => {
  it('agree with the checker while links change and particles come and go', () => {
    const cells = generateGrid('hexagon:2', 0).cells();
    const [links, random, rules] = [
      new Marks(electionStyle, new Grid(cells.length)),
      new Random(1, 'links'),
      new Set(),
    ];
    for (const cell of cells) links.shape.add(...cell);
    for (let turn = 0; turn < 600; turn++) {
      links.set(random.below(cells.length), random.below(8) > 0, random.bits(6));
      const here = cells.map((_, index) => index).filter((index) => links.present[index]);
      const { violations, sinks } = judge(
        Grid.of(here.map((i) => cells[i])),
        here.map((i) => links.out[i]),
      );
      const undirected = violations.filter(({ message }) => message.endsWith('undirected')).length;
      expect(links.count()).toEqual({ undirected, violations: violations.length, sinks: sinks.length });
      const blamed = new Set(violations.flatMap((violation) => violation.cells.map(String)));
      expect(here.filter((i) => links.touching(i) & ~DOT)).toEqual(here.filter((i) => blamed.has(String(cells[i]))));
      for (const { rule } of violations) rules.add(rule);
    }
    expect(rules.size).toBe(4);
  });
});

describe('the frames of a run', () => {
  it('hold every move and fault, and end with the registers and the leader of the coordinator', async () => {
    const simulation = await faulty();
    const { result, run } = simulation;
    const { frames, capacity } = framesOf(simulation);
    expect(new Set(frames.map(({ moves }) => moves)).size).toBe(result.moves + 1);
    expect(frames.flatMap(({ fault }) => fault ?? [])).toEqual(result.recoveries.map(({ fault }) => fault));
    expect(frames.at(-1)).toMatchObject({
      step: result.activations,
      violations: 0,
      verdict: { leader: result.leader },
    });
    const { swarm } = run.coordinator.execution;
    expect(rowsOf(pictureAt(frames, frames.length - 1, capacity))).toEqual(
      swarm
        .slots()
        .map((slot) => [
          slot,
          ...swarm.shape.cell(slot),
          'idle',
          directionsOut(swarm, slot),
          swarm.orientations[slot],
          swarm.register(slot),
        ]),
    );
    const states = new Set(frames.flatMap(({ particles }) => particles.map((row) => row[3])));
    expect([...states]).toEqual(expect.arrayContaining(['reading', 'killed', 'removed']));
  });

  it('show no leader from a fault until the next verdict', async () => {
    const { frames } = framesOf(await simulate({ fault: ['stable: corrupt all'] }));
    const fault = frames.findIndex((frame) => frame.fault);
    expect(frames.flatMap(({ verdict }, i) => (verdict ? [i] : []))).toEqual([fault - 1, frames.length - 1]);
  });

  it('never show a synchronous step half done', async () => {
    const { frames } = framesOf(await simulate({ shape: 'line:2', daemon: 'synchronous', init: 'blank' }));
    expect(frames.length).toBeGreaterThan(2);
    expect(frames.map(({ violations }) => violations)).toEqual(frames.map(() => 1));
  });

  it('give the same picture however the viewer scrubs to them', async () => {
    const { frames, capacity } = framesOf(await faulty());
    const [picture, random] = [new Picture(ELECTION, { capacity }), new Random(2, 'scrub')];
    const cut = frames.findIndex(({ cuts }) => cuts?.length);
    for (const position of [cut, 0, cut + 1, cut, ...frames.map(() => random.below(frames.length))]) {
      picture.show(frames, position, 0);
      const fresh = pictureAt(frames, position, capacity);
      expect([rowsOf(picture), picture.cuts]).toEqual([rowsOf(fresh), fresh.cuts]);
      expect(frames[position]).toMatchObject(picture.marks.count());
    }
  });
});

describe('the frames of another algorithm', () => {
  it('count who can move and who claims to lead, and give each particle the look of its register', async () => {
    const truth = new Map();
    const fault = ['stable: remove 2,0', 'stable: add 3,-1', 'stable: corrupt all'];
    const simulation = await simulate({ algorithm: 'erosion', runtime: 'atomic', fault }, (event, run) => {
      const { swarm } = run.coordinator.execution;
      if (event.moved) truth.set(event.step, swarm.slots().filter((slot) => swarm.isActivable(slot)).length);
    });
    const { frames, capacity, algorithm } = framesOf(simulation);
    const afterMoves = frames.filter((frame, i) => i > 0 && frame.moves > frames[i - 1].moves);
    expect(afterMoves.map(({ step, activable }) => [step, activable])).toEqual([...truth]);
    expect(frames[0]).toMatchObject({ activable: 19, leaders: 0 });

    const elected = frames.findIndex(({ verdict }) => verdict);
    const faces = rowsOf(pictureAt(frames, elected, capacity, algorithm)).map((row) => row[7]);
    expect(faces.filter(({ label }) => label !== 'e')).toEqual([{ colour: 3, label: 'l', leads: true }]);
    const last = pictureAt(frames, frames.length - 1, capacity, algorithm);
    expect(toConfigurationFile(last.configuration()).particles).toEqual(
      expect.arrayContaining(simulation.configuration.particles),
    );
  });
});

describe('the labels of faults', () => {
  const labels = (...faults) =>
    faultLabels(
      faults.map(([name, x]) => ({ name, x })),
      60,
      (text) => text.length,
    );

  it('are joined where they would hide each other, and count those for which there is no room', () => {
    expect(labels(['heal', 2], ['kill leader', 40], ['restart down', 40])).toMatchObject([
      { text: 'heal', left: 0 },
      { text: 'kill leader · restart down', left: 27 },
    ]);
    const crowd = labels(...Array.from({ length: 30 }, (_, i) => ['corrupt random:5', 2 * i]));
    expect(crowd).toMatchObject([{ text: 'corrupt random:5 · corrupt random:5 and 28 more' }]);
  });
});

describe('a timeline', () => {
  it('that is over its budget merges frames evenly, keeps the fault, and still shows true pictures', async () => {
    const fault = ['stable: corrupt all'];
    const { frames, capacity } = framesOf(await simulate({ runtime: 'atomic', shape: 'hexagon:10', fault }));
    const timeline = new Timeline(2000);
    frames.forEach(timeline.append);
    const kept = timeline.frames;
    expect(frames.length).toBeGreaterThan(MAX_FRAMES);
    expect(timeline.points.length).toBeLessThanOrEqual(MAX_FRAMES);
    expect(timeline.points.length).toBeGreaterThan(MAX_FRAMES / 3);
    expect(timeline.points.filter((point) => point.fault)).toHaveLength(1);
    expect(kept.slice(1).flatMap(({ particles }) => particles).length).toBeLessThanOrEqual(2000);
    expect([kept[0].serial, kept.at(-1).serial]).toEqual([0, frames.length - 1]);
    for (const position of [1, kept.length >> 1, kept.length - 1]) {
      expect(rowsOf(pictureAt(kept, position, capacity))).toEqual(
        rowsOf(pictureAt(frames, kept[position].serial, capacity)),
      );
    }
  });

  it('stays bounded under endless faults that make no move', () => {
    const timeline = new Timeline();
    for (let serial = 0; serial < 5 * MAX_FRAMES; serial++) {
      timeline.append({ serial, step: 0, moves: 0, fault: 'heal', particles: [] });
    }
    expect(Math.max(timeline.frames.length, timeline.points.length)).toBeLessThanOrEqual(MAX_FRAMES);
  });
});
