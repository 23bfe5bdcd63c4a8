import { dashed, parseSwitch, SCENARIO_OPTIONS, textOf, type ScenarioOptions } from './options.js';
import type { Scenario } from './scenario.js';

export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** The command that runs a scenario again. It names the scenario file only if that holds what no flag can. */
export function commandLine({ options, file }: Pick<Scenario, 'options' | 'file'>): string {
  const words = ['gouda', 'run'];
  for (const [key, value] of Object.entries(options)) {
    const flag = `--${dashed(key)}`;
    if (SCENARIO_OPTIONS[key as keyof ScenarioOptions][0] === '') {
      if (parseSwitch(textOf(value))) words.push(flag);
    } else if (Array.isArray(value)) words.push(...value.flatMap((item) => [flag, textOf(item)]));
    else if (typeof value !== 'object') words.push(flag, textOf(value));
    else if (file !== undefined && words[2] !== file) words.splice(2, 0, file);
  }
  return words.map(shellWord).join(' ');
}
