import { PALETTE } from '../../figure/style.js';
import { byId, make, withStorage } from './dom.js';

const NAMES = [
  'card',
  'raised',
  'line',
  'text',
  'muted',
  'edge',
  'calm',
  'undirected',
  'broken',
  'flight',
  'gold',
  'amber',
  'on-gold',
  'sink',
] as const;
const KEY = 'gouda-theme';

export type Ink = (typeof NAMES)[number] | `colour-${number}`;

const COLOURS = PALETTE.map((_, colour): Ink => `colour-${colour}`);

export function paletteInk(colour: number): Ink {
  return COLOURS[colour];
}

/** The style sheet's colours as they are now, for what is drawn on a canvas. */
export const inks = Object.fromEntries(COLOURS.map((ink, colour) => [ink, `#${PALETTE[colour]}`])) as Record<
  Ink,
  string
>;

/** Follows the system's theme until the user picks one. */
export function watchTheme(onChange: () => void): void {
  const { dataset } = document.documentElement;
  const system = matchMedia('(prefers-color-scheme: dark)');
  const refresh = (): void => {
    const probe = document.body.appendChild(make('span'));
    for (const name of NAMES) {
      probe.style.color = `var(--${name})`;
      inks[name] = getComputedStyle(probe).color;
    }
    probe.remove();
    onChange();
  };
  withStorage(() => (dataset.theme = localStorage.getItem(KEY) ?? ''));
  byId('theme').onclick = () => {
    const theme = (dataset.theme ? dataset.theme === 'dark' : system.matches) ? 'light' : 'dark';
    dataset.theme = theme;
    withStorage(() => localStorage.setItem(KEY, theme));
    refresh();
  };
  system.onchange = refresh;
  refresh();
}
