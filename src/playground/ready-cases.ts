import { packagePath } from '../base/assets.js';
import { isSpec, loadScenario } from '../formats/load.js';
import { readScenario } from '../formats/scenario-file.js';
import type { Case, ReadyCase } from './case.js';
import { caseOf } from './resolve.js';
import { exampleName } from './starters.js';

/** The build copies these files from examples, which a container does not have. */
function example(name: string): Case {
  const given = readScenario(packagePath('dist', 'cases', name));
  return caseOf(loadScenario({ seed: { value: 1, place: 'seed' }, ...given }), isSpec);
}

/**
 * Each note is true of its seed. Faults go by time, so that the verdict before them is on view for a moment.
 * `own` is the name of the user's file.
 */
export function readyCases(own?: string): ReadyCase[] {
  return [
    {
      title: 'Kill the leader',
      note: 'The leader is killed, and restarts with an arbitrary register. Watch how few moves it takes to have one leader again.',
      options: { shape: 'hexagon:2', seed: '4', fault: ['1s: kill leader', '+500ms: restart down'] },
    },
    {
      title: 'A hole',
      note: 'After the election the middle particle is removed. Round a hole the theorem does not hold: every rule is met again, yet no one leads.',
      options: { shape: 'hexagon:2', seed: '4', fault: ['1s: remove 0,0'] },
    },
    {
      title: 'Lock-step',
      note: 'Waits are far shorter than the delay, so rivals take an edge together and give it up together. Change the wait to auto, and they elect.',
      options: example('lock-step.yaml'),
    },
    {
      title: 'The fair cycle',
      note: 'A script gives every particle a turn, yet after each 6 moves the swarm is back where it began. Change the daemon to async, and it elects.',
      options: example('fair-cycle.yaml'),
    },
    {
      title: 'Erosion after a restart',
      note: 'Erosion peels candidates off the rim until one leads. It is not self-stabilising: one particle restarts, and there are two leaders for good.',
      options: { algorithm: 'erosion', shape: 'hexagon:2', seed: '2', daemon: 'central', fault: ['1s: restart 2,0'] },
    },
    {
      title: 'A disc of degree 7',
      note: 'Off the grid, each inner particle has seven neighbours. The rules are the same, and they still elect.',
      options: { shape: 'disc:7:2', seed: '1' },
    },
    {
      title: "Dijkstra's ring",
      note: 'The first self-stabilising algorithm. A particle that can move has a token. Tokens merge until one is left, which goes round for ever.',
      options: { algorithm: exampleName('dijkstra.ts', own), shape: 'cycle:7', seed: '1' },
    },
  ];
}
