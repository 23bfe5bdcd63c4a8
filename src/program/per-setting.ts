import { GRID_SETTING } from '../graph/grid/grid.js';
import type { Setting } from '../graph/shape.js';
import type { Program } from './program.js';

/** Makes a program for the `first` setting, and one for any other when it is first asked for. `make` is given its `on`. */
export function forEachSetting(make: (setting: Setting, on: Program['on']) => Program, first = GRID_SETTING): Program {
  const made = new Map<string, Program>();
  const on = (setting: Setting): Program => {
    const key = JSON.stringify([setting.ports, setting.views, setting.ids, setting.parameters]);
    if (!made.has(key)) made.set(key, make(setting, on));
    return made.get(key)!;
  };
  return on(first);
}

/** A setting as messages and files hold it. They leave out the grid's ports and views, and what the algorithm has none of. */
export type StoredSetting = { setting?: Pick<Setting, 'ports' | 'views'> } & Pick<Setting, 'ids' | 'parameters'>;

export function storedSetting({ layout }: Program): StoredSetting {
  const { ports, views, ids, parameters } = layout.setting;
  return { ...(!views && { setting: { ports, views } }), ...(ids && { ids }), ...(parameters && { parameters }) };
}

/** The reverse of `storedSetting`. */
export function settingIn({ setting = GRID_SETTING, ids, parameters }: StoredSetting): Setting {
  return { ...setting, ids, parameters };
}
