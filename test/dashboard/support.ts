import { join } from 'node:path';
import { SILENT } from '../../src/base/log.js';
import { parseCommand } from '../../src/coordinator/commands/commands.js';
import { descriptionOf } from '../../src/figure/appearance.js';
import { DEFAULT_PROGRAM } from '../../src/program/catalogue.js';
import { Picture } from '../../src/dashboard/browser/picture.js';
import { Recorder } from '../../src/dashboard/recording/recorder.js';
import { Backend } from '../../src/dashboard/serving/backend.js';
import { loadScenario } from '../../src/formats/load.js';
import { roomOf } from '../../src/graph/room.js';
import { Run } from '../../src/runtime/run.js';
import { givenByObject } from '../../src/scenario/options.js';
import { ROOT } from '../support/gouda.js';

export const DIJKSTRA = join(ROOT, 'examples/algorithms/dijkstra.ts');

export const MARKUP = '</script></title><img src=x onerror="alert(1)">&amp;\\input{x}$&%';

export const ELECTION = descriptionOf(DEFAULT_PROGRAM);

/** An algorithm whose every word is hostile to HTML, SVG or TeX. */
export const HOSTILE = {
  name: '</script><b>%\\x',
  variables: { my_word: ['<img src=x>', '\\input{x}%', 'a b,c', '1', 1, null, '\u001b[2J$é★漢'] },
  portVariables: { to: [false, true] },
  step: (me) => (me.my_word === 1 ? { my_word: '1' } : undefined),
  check() {},
};

/** A live virtual run whose clock goes only as far as the test lets it. */
export async function bench(options) {
  const scenario = loadScenario(givenByObject({ runtime: 'virtual', seed: 1, ...options }));
  const { coordinator } = await Run.open(scenario, { log: SILENT, server: {} });
  const backend = new Backend(coordinator);
  const pass = (ms) => {
    const untilMs = coordinator.clock.now() + ms;
    while (coordinator.clock.step(untilMs));
  };
  const send = (...commands) => {
    for (const text of commands) {
      coordinator.command(parseCommand(text, scenario.configuration.shape.naming));
      pass(500);
    }
  };
  coordinator.start();
  pass(0);
  return { coordinator, backend, pass, send };
}

/** Every frame of a simulated run, none merged. */
export function framesOf({ events, run }) {
  const frames = [];
  const { program, shape } = run.coordinator.execution.swarm;
  const { capacity } = shape;
  const recorder = new Recorder(program, roomOf(shape), (frame) => frames.push(frame));
  events.forEach(recorder.observe);
  return { frames, capacity, algorithm: recorder.algorithm };
}

/** The particles that a picture shows, in an order that does not depend on how it got there. */
export const rowsOf = (picture) =>
  picture.rows.filter((row) => row && row[3] !== 'removed').sort((a, b) => a[0] - b[0]);

export function pictureAt(frames, position, capacity, algorithm = ELECTION) {
  const picture = new Picture(algorithm, { capacity });
  picture.show(frames, position, 0);
  return picture;
}

export const dataOf = (html) => JSON.parse(/<script type="application\/json" id="data">(.*?)<\/script>/s.exec(html)[1]);
