import { readFileSync } from 'node:fs';
import { packagePath } from '../base/assets.js';

export function asset(name: string): string {
  return readFileSync(packagePath('dist', 'browser', name), 'utf8');
}

/** The one page, live or as a report. `head` and `scripts` are markup, and must hold nothing of the user's unescaped. */
export function page(mode: 'live' | 'report', head: string, scripts: string): string {
  const parts: Record<string, string> = { head, scripts };
  return asset('page.html')
    .replace('data-mode=""', `data-mode="${mode}"`)
    .replace(/<!-- (head|scripts) -->/g, (_, name: string) => parts[name]);
}
