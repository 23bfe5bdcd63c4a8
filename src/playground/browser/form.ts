/** The fields that change a case. They hold text, which is checked where the case is run. */
import { DAEMON_NAMES } from '../../coordinator/daemons/catalogue.js';
import { byId, make, option } from '../../dashboard/browser/dom.js';
import { FAMILIES, FAMILY_NAMES } from '../../graph/generate.js';
import { INITS } from '../../program/declaration.js';
import { dashed, SCENARIO_OPTIONS } from '../../scenario/options.js';
import { ALGORITHM_KEYS, CASE_KEYS, type Case, type CaseKey, type Takes } from '../case.js';

/** The choice that stands for a configuration or a script, which no field can show. */
const AS_GIVEN = 'as given';

/** A field that is always there, and what it shows while it is empty. Another option has one if the case gives it. */
const TYPED: Partial<Record<CaseKey, string>> = { wait: 'auto', delay: '0, or exp:5ms', loss: '0', seed: 'a new one' };
const CHOSEN: CaseKey[] = ['shape', 'algorithm', 'init', 'daemon', 'anyShape', 'fault'];

/** Spaces or commas part them, but only before the next `NAME=`, since a value may hold those. */
export function parametersIn(text: string): string[] {
  return text.trim().split(/[\s,]+(?=\w+\s*=)/);
}

function labelled(text: string, id: string, control: HTMLElement): HTMLElement {
  control.id = `case-${id}`;
  control.title = SCENARIO_OPTIONS[id as CaseKey]?.[1] ?? '';
  return make('label', text, control);
}

function choice(values: readonly string[], value: string, blank = ''): HTMLSelectElement {
  const options = [...new Set([...values, value])].map((one) => option(one || blank, one));
  return Object.assign(make('select', ...options), { value });
}

function typed(value: string, placeholder = ''): HTMLInputElement {
  return Object.assign(make('input'), { value, placeholder, autocomplete: 'off', autocapitalize: 'off' });
}

/** Fills the form with a case, and returns the function that reads it back. `takes` is of the case's algorithm. */
export function showForm(options: Case, algorithms: string[], takes: Takes): () => Case {
  const text = (key: CaseKey, usual = ''): string => {
    const value = options[key] ?? usual;
    return typeof value === 'string' ? value : Array.isArray(value) ? value.join(' ') : AS_GIVEN;
  };
  const [kind, extent = ''] = text('shape', 'hexagon:2').split(/:(.*)/s);
  const [shape, size] = [choice(FAMILY_NAMES, kind), typed(extent)];
  const daemons = DAEMON_NAMES.filter((name) => name !== 'script');
  const fields = new Map<CaseKey, HTMLInputElement | HTMLSelectElement>([
    ['algorithm', choice(algorithms, text('algorithm', algorithms[0]))],
    ['init', choice(['', ...INITS], text('init'), 'default')],
    ['daemon', choice(daemons, text('daemon', 'async'))],
  ]);
  const placeholders: typeof TYPED = { ...takes, ...TYPED };
  for (const key of [...(Object.keys(placeholders) as CaseKey[]), ...CASE_KEYS.filter((one) => one in options)]) {
    if (!CHOSEN.includes(key)) fields.set(key, typed(text(key), placeholders[key]));
  }
  const nameOf = (key: string): string => dashed(key).replace(/^./, (letter) => letter.toUpperCase());
  const focused = document.activeElement?.id;
  byId('case-fields').replaceChildren(
    labelled('Shape', 'shape', shape),
    labelled('Size', 'size', size),
    ...[...fields].map(([key, control]) => labelled(nameOf(key), key, control)),
  );
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  const [faults, anyShape] = [byId<HTMLTextAreaElement>('case-fault'), byId<HTMLInputElement>('case-any-shape')];
  faults.value = ((options.fault ?? []) as string[]).join('\n');
  anyShape.checked = /^(true|yes|on)$/i.test(text('anyShape'));
  size.disabled = kind === AS_GIVEN;
  shape.onchange = () => {
    size.value = FAMILIES[shape.value]?.example ?? '';
    size.disabled = shape.value === AS_GIVEN;
    anyShape.checked ||= shape.value === 'ring';
    // Another family has other names.
    if (fields.has('root')) fields.get('root')!.value = '';
  };
  const algorithm = fields.get('algorithm')!;
  const fitToAlgorithm = (): void => {
    for (const key of ALGORITHM_KEYS)
      if (fields.has(key)) fields.get(key)!.disabled = algorithm.value !== options.algorithm;
  };
  algorithm.onchange = fitToAlgorithm;
  fitToAlgorithm();

  return () => {
    const fault = faults.value.split('\n').flatMap((line) => line.trim() || []);
    const changed: Case = {
      shape: shape.value === AS_GIVEN ? options.shape : `${shape.value}:${size.value.trim()}`,
      ...(anyShape.checked && { anyShape: 'true' }),
      ...(fault.length > 0 && { fault }),
    };
    // A configuration may be for another algorithm than the usual one.
    const usual: Case = { daemon: 'async', algorithm: shape.value === AS_GIVEN ? '' : algorithms[0] };
    for (const [key, { value, disabled }] of fields) {
      if (disabled || value.trim() === '' || value === usual[key]) continue;
      if (key in options && value === text(key)) changed[key] = options[key];
      else changed[key] = key === 'param' ? parametersIn(value) : value.trim();
    }
    return changed;
  };
}
