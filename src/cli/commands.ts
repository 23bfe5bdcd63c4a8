/** The commands and their flags. Each loads its own code only when it runs, so that all of them start quickly. */
import { Command } from 'commander';
import { packageVersion } from '../base/assets.js';
import { dashed, OUTPUT_OPTIONS, SCENARIO_OPTIONS } from '../scenario/options.js';
import { recoverFlagsFromNpm } from './npm-flags.js';
import { print } from './output.js';
import type { DrawFlags } from './draw.js';
import type { ParticleFlags } from './particle.js';
import type { PlaygroundFlags } from './playground.js';
import type { ReplayFlags } from './replay.js';
import type { RunFlags } from './run.js';
import type { SearchFlags } from './search.js';
import type { SweepFlags } from './sweep.js';

const ALGORITHM: [string, string] = ['--algorithm <name|file>', SCENARIO_OPTIONS.algorithm[1]];

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function addOptions(command: Command, options: Record<string, string[]>): Command {
  for (const [key, [argument, help]] of Object.entries(options)) {
    const flag = `--${dashed(key)} ${argument}`.trim();
    if (key === 'fault' || key === 'param') command.option(flag, help, collect);
    else command.option(flag, help);
  }
  return command;
}

function addNetworkOptions(command: Command): Command {
  return command
    .option('--listen <address>', 'listen here (default 127.0.0.1); any other needs GOUDA_TOKEN or --private-network')
    .option('--private-network', 'state that everyone who can reach --listen is trusted')
    .option('--allow-host <name>', 'repeatable: a name that clients know this machine by', collect)
    .option('--log-level <level>', "one of pino's: debug (hosts log each activation), info, warn, error or silent");
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

/** `exit` gets the exit code of the command that ran. */
export function makeProgram(exit: (code: number) => void): Command {
  const program = new Command('gouda')
    .description('Self-stabilising leader election for programmable matter, run as a real distributed system.')
    .version(packageVersion())
    .exitOverride()
    .configureOutput({
      writeOut: print,
      outputError: (text, write) =>
        write(text.replace(/too many arguments.*/, '$& Put quotes round a value that has spaces.')),
    })
    .addHelpText('after', examples('gouda run', 'gouda run --serve', 'gouda run --help'));
  const command = (usage: string, description: string, ...lines: string[]): Command =>
    program
      .command(usage)
      .description(description)
      .addHelpText('after', examples(...lines));

  const run = command(
    'run [scenario]',
    "run a swarm; a YAML scenario's keys are these options, and flags override them",
    'gouda run --shape hexagon:3 --delay exp:5ms --loss 0.1',
    "gouda run --fault 'stable: kill leader' --fault '+300ms: restart down'",
    'gouda run --runtime virtual --seed 7 --trace run.jsonl',
  );
  run.hook('preAction', recoverFlagsFromNpm);
  const coordinator = command(
    'coordinator [scenario]',
    'run a swarm whose particles are started elsewhere, on port 8080 or --serve PORT',
    'gouda coordinator --shape hexagon:3',
    'GOUDA_TOKEN=a-shared-secret gouda coordinator --listen 0.0.0.0',
  );
  for (const swarm of [run, coordinator]) {
    addNetworkOptions(addOptions(swarm, { ...SCENARIO_OPTIONS, ...OUTPUT_OPTIONS })).action(
      async (file: string | undefined, flags: RunFlags) =>
        exit(await (await import('./run.js')).run(file, flags, swarm === coordinator)),
    );
  }
  // These are still parsed, so that they can be refused with a reason.
  for (const option of coordinator.options)
    option.hideHelp(['runtime', 'hosts', 'restart-after'].includes(option.name()));

  addNetworkOptions(
    command(
      'particle',
      'house particles for a coordinator',
      'gouda particle --join http://localhost:8080 --capacity 37',
      'GOUDA_TOKEN=a-shared-secret gouda particle --join http://192.0.2.1:8080 --advertise 192.0.2.2',
    )
      .requiredOption('--join <url>', "the coordinator's address")
      .option(...ALGORITHM)
      .option('--capacity <n>', 'the most particles to house', '1')
      .option('--advertise <host[:port]>', 'where other hosts reach this one; it then listens on every address')
      .option('--port <n>', 'the port for other hosts (default: a free one)'),
  ).action(async (flags: ParticleFlags) => (await import('./particle.js')).particle(flags));

  command(
    'ctl <command...>',
    'send a command to a running swarm',
    'gouda ctl kill leader        also restart, freeze, thaw, corrupt, remove; of q,r, leader, random[:K], down or all',
    'gouda ctl add -3,1',
    'gouda ctl set 0,0 out=0,1    writes variables; a port variable goes by direction',
    'gouda ctl delay exp:5ms      also loss P; either with FROM TO for one link',
    'gouda ctl cut 0,0 1,0        also partition CELL..., heal',
    'gouda ctl hold               also resume, step [q,r], pace DURATION',
    'gouda ctl status',
  )
    .option('--url <url>', "the coordinator's address", 'http://127.0.0.1:8080')
    .option('--json', 'print the result so far as JSON')
    // A cell such as -3,1 looks like an option.
    .allowUnknownOption()
    .action(async (words: string[], flags: { url: string }) =>
      exit(await (await import('./ctl.js')).ctl(words, flags)),
    );

  command(
    'check <file>',
    "check a configuration against its algorithm's goal",
    'gouda run --save end.json && gouda check end.json',
  )
    .option(...ALGORITHM)
    .option('--json', 'print the finding as one JSON object')
    .action(async (file: string, flags: object) => exit((await import('./check.js')).checkFile(file, flags)));

  command(
    'draw <file>',
    "draw a configuration, or a scenario's script, as SVG or TikZ",
    'gouda draw end.json --out end.svg',
    'gouda draw examples/unfair.yaml --steps --out unfair.tex',
  )
    .requiredOption('--out <file>', 'the figure to write: a name that ends in .svg or .tex')
    .option(...ALGORITHM)
    .option('--steps', "draw a panel for each step of the scenario's script in which a particle moves")
    .option('--columns <n>', 'with --steps: the panels in a row (default: what fits a page)')
    .option('--max-moves <n>', 'with --steps: stop after this many moves')
    .action(async (file: string, flags: DrawFlags) => exit(await (await import('./draw.js')).draw(file, flags)));

  const playground = command(
    'playground [scenario]',
    'write one HTML file that runs a swarm in a browser; the options are its opening case',
    'gouda playground --out playground.html',
    'gouda playground --algorithm mine.ts --shape random:40 --delay exp:5ms --out mine.html',
  ).requiredOption('--out <file>', 'the page to write: a name that ends in .html');
  addOptions(playground, { ...SCENARIO_OPTIONS, ...OUTPUT_OPTIONS }).action(
    async (file: string | undefined, flags: PlaygroundFlags) =>
      (await import('./playground.js')).playground(file, flags),
  );
  for (const option of playground.options)
    option.hideHelp(['runtime', 'dilate', ...Object.keys(OUTPUT_OPTIONS)].includes(option.name()));

  const { json, report } = OUTPUT_OPTIONS;
  addOptions(
    command(
      'replay <trace>',
      'compute a recorded run again, and check it',
      'gouda replay run.jsonl --to 40 --save mid.json',
    ),
    {
      algorithm: SCENARIO_OPTIONS.algorithm,
      anyFingerprint: ['', 'check the trace against --algorithm, even if another version of that file made it'],
      to: ['<step>', 'stop after this many activations'],
      json,
      save: ['<file>', 'write the configuration reached'],
      report,
    },
  ).action(async (file: string, flags: ReplayFlags) =>
    exit(await (await import('./replay.js')).replayFile(file, flags)),
  );

  addOptions(
    command(
      'sweep [scenario]',
      'run every combination of some options with many seeds, and give means and intervals',
      'gouda sweep --runtime atomic --vary shape=hexagon:2,hexagon:4,hexagon:8 --seeds 100 --out size.csv',
      'gouda sweep --runtime virtual --vary delay=1ms,5ms --vary loss=0,0.1 --out loss.csv --report loss.html',
      "gouda sweep --runtime virtual --vary 'fault=none,stable: corrupt 0,0,stable: corrupt all' --out faults.csv",
      'gouda sweep study.yaml --seeds 1000 --shard 3/16 --out part-3.csv',
      'gouda sweep study.yaml --seeds 1000 --merge part-*.csv --out all.csv',
    )
      .option(
        '--vary <option=a,b,c>',
        'repeatable: values for one of the run options below, or for param.NAME',
        collect,
      )
      .option('--seeds <n>', 'how many runs of each combination', '10')
      .requiredOption('--out <file>', 'the CSV, one row a run; an unfinished one of the same sweep is carried on')
      .option('--report <file>', 'write plots and the table as one self-contained HTML page')
      .option('--workers <n>', 'how many runs at once (default: one for each core)')
      .option('--resume', 'carry on from --out, and refuse to start afresh if it is missing')
      .option('--shard <i/n>', 'do only every Nth run, from the Ith, as one of N machines')
      .option(
        '--merge <files...>',
        'join the CSVs of all the shards into --out; give the options that they had',
        collect,
      ),
    { ...SCENARIO_OPTIONS, seed: ['<n>', 'the first seed (default 1)'] },
  ).action(async (file: string | undefined, flags: SweepFlags) =>
    exit(await (await import('./sweep.js')).sweep(file, flags)),
  );

  const adversary = (witness: string): Record<string, string[]> => ({
    algorithm: SCENARIO_OPTIONS.algorithm,
    param: SCENARIO_OPTIONS.param,
    root: ['<name>', 'the one root to try, for an algorithm that assumes one (default: any)'],
    init: ['<kind>', 'random (any start) or blank; the default is random, unless the algorithm declares blank'],
    tidy: ['', "only the election's tidy configurations, which are enough for its theorems"],
    workers: ['<n>', 'how many threads (default: one for each core); the result is the same'],
    json: ['', 'print the finding as one JSON object'],
    witness: ['<file>', `write ${witness} as a scenario`],
  });

  addOptions(
    command(
      'verify',
      'check an algorithm on every configuration of small shapes',
      'gouda verify --up-to 6',
      'gouda verify --up-to 8 --tidy',
      'gouda verify --shape line:10 --exact',
      'gouda verify --algorithm erosion --up-to 6 --daemon distributed --witness fails.yaml',
      'gouda verify --algorithm examples/algorithms/dijkstra.ts --shape cycle:5 --fairness none --exact',
    ),
    {
      upTo: ['<n>', 'every simply connected shape of up to this many particles'],
      shape: ['<spec|file>', 'one shape, or a file of several graphs'],
      daemon: [
        '<name>',
        'central (one move at a time; the default), locally-central, distributed (any set at once) or synchronous',
      ],
      fairness: ['<kind>', 'what the daemon promises: gouda (the default), strong, weak or none'],
      exact: ['', 'add the longest and the expected execution, in moves and in steps'],
      labellings: ['<n|all>', 'how many port labellings of each shape to try (default: all where that is cheap)'],
      ...adversary('a failure, or else a periodic execution,'),
    },
  ).action(async (flags: object) => exit(await (await import('./verify.js')).verify(flags)));

  addOptions(
    command(
      'search',
      'look for a cycle or a long execution on a shape too large to verify',
      'gouda search --shape hexagon:2 --for cycle --fairness weak --shrink --witness cycle.yaml',
      'gouda search --shape line:30 --for moves',
    )
      .requiredOption('--shape <spec|file>', 'the shape to search')
      .requiredOption('--for <what>', 'cycle, or moves (an execution that converges, as long as can be found)'),
    {
      fairness: ['<kind>', 'of the cycle: none (the default), weak or strong'],
      shrink: ['', 'take particles away while a cycle remains'],
      seed: ['<n>', 'fixes every random choice (default 1)'],
      budget: ['<steps>', 'how many moves to try (default 20000000)'],
      ...adversary('what was found'),
    },
  ).action(async (flags: SearchFlags) => exit(await (await import('./search.js')).search(flags)));

  return program;
}
