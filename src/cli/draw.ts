import { basename, extname } from 'node:path';
import { descriptionOf, styleOf } from '../figure/appearance.js';
import { watchForEndlessSteps } from '../program/mistakes/watchdog.js';
import { InputError, quote, within } from '../base/errors.js';
import { writeWhole } from '../base/output-file.js';
import { formatCount, parseInteger, plural } from '../base/quantities.js';
import { figureOf, judgedPanel, plainPanel, type Figure, type Panel } from '../figure/figure.js';
import { FORMATS, requireRoom, type Ending } from '../figure/writers/catalogue.js';
import { panelsOfScript } from '../figure/steps.js';
import { loadScenario, loadShape } from '../formats/load.js';
import { givenRoot } from '../swarm/constants.js';
import { givesVariables, initialSwarm, programOfConfiguration } from '../swarm/start.js';
import { namedAlgorithm, type AlgorithmFlag } from './algorithm.js';
import { checkOutputs, givenByUser } from './given.js';

export interface DrawFlags extends AlgorithmFlag {
  out: string;
  steps?: boolean;
  columns?: string;
  maxMoves?: string;
}

export async function draw(file: string, flags: DrawFlags): Promise<number> {
  const { out } = flags;
  const ending = extname(out).toLowerCase() as Ending;
  if (!(ending in FORMATS)) throw new InputError(`--out: ${quote(out)} should end in .svg or .tex`);
  checkOutputs([{ value: out, place: '--out' }], [file]);
  const figure = flags.steps ? await figureOfScript(file, flags, ending) : figureOfFile(file, flags, ending);
  const text = within(file, () => FORMATS[ending].write(figure));
  writeWhole(out, text);
  return 0;
}

function figureOfFile(file: string, flags: DrawFlags, ending: Ending): Figure {
  if (flags.columns ?? flags.maxMoves) throw new InputError('--columns and --max-moves need --steps');
  if (/\.ya?ml$/i.test(file)) throw new InputError(`${file} is a scenario; pass --steps to draw its script`);
  const configuration = loadShape(file, 0, (size) => within(file, () => requireRoom(ending, size)));
  const named = namedAlgorithm(flags);
  const name = basename(file);
  return within(file, () => {
    const program = programOfConfiguration(configuration, named);
    if (!givesVariables(configuration, program)) {
      const style = styleOf(descriptionOf(program));
      const root = program.layout.root && givenRoot(configuration);
      return figureOf(
        [plainPanel(configuration.shape, style, root)],
        { ...style, legend: style.legend.filter(({ shows }) => shows === 'root' && root !== undefined) },
        { name, finding: 'no links given' },
      );
    }
    const swarm = initialSwarm(program, configuration, 'given');
    const { panel, finding } = judgedPanel(swarm);
    return figureOf([panel], styleOf(descriptionOf(swarm.program)), { name, finding });
  });
}

async function figureOfScript(file: string, flags: DrawFlags, ending: Ending): Promise<Figure> {
  const columns = flags.columns === undefined ? undefined : within('--columns', () => parseInteger(flags.columns!, 1));
  const given = await givenByUser(file, { algorithm: flags.algorithm, maxMoves: flags.maxMoves });
  // With no seed, a scenario that leaves something to chance would give another figure each time.
  given.seed ??= { value: 1, place: 'seed' };
  const { program, configuration, init, seed, daemon, faults, maxMoves } = loadScenario(given, (size) =>
    requireRoom(ending, size),
  );
  watchForEndlessSteps(program);
  if (!daemon.script) {
    throw new InputError(`${file}: --steps draws a script, and it has none; add daemon: { script: ['0,0', '1,0'] }`);
  }
  if (faults.length > 0) throw new InputError(`${faults[0].place}: --steps draws a script with no faults`);

  const { size } = configuration.shape;
  const { maxParticles, advice } = FORMATS[ending];
  const panels: Panel[] = [];
  const swarm = initialSwarm(program, configuration, init, seed);
  for (const panel of panelsOfScript(swarm, daemon.script.steps, maxMoves)) {
    if (panels.push(panel) * size <= maxParticles) continue;
    const limit = `${plural(panels.length - 1, 'panel')} of this shape (${formatCount(maxParticles)} particles)`;
    throw new InputError(
      `${file}: the limit for ${ending} is ${limit}; pass --max-moves${advice.replace(';', ', or')}`,
    );
  }
  const finding = `${plural(panels.length - 1, 'step')}, each with the particles about to move in a ring`;
  return figureOf(panels, styleOf(descriptionOf(swarm.program)), { name: basename(file), finding }, columns);
}
