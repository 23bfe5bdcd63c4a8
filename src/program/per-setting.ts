import { GRID_SETTING } from '../graph/grid/grid.js';
import type { Setting } from '../graph/shape.js';
import type { Program } from './program.js';

/** Makes a program for the grid, and one for any other setting when it is first asked for. `make` is given its `on`. */
export function forEachSetting(make: (setting: Setting, on: Program['on']) => Program): Program {
  const made = new Map<string, Program>();
  const on = (setting: Setting): Program => {
    const key = `${setting.ports} ${setting.views}`;
    if (!made.has(key)) made.set(key, make(setting, on));
    return made.get(key)!;
  };
  return on(GRID_SETTING);
}

/** The setting as messages and files hold it: they leave out the grid's. */
export function offGrid({ layout: { setting } }: Program): { setting?: Setting } {
  return setting.views ? {} : { setting };
}
