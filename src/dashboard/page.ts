import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packagePath } from '../base/assets.js';

type Mode = 'live' | 'report' | 'playground';

/** What a page that stands alone adds to the usual one. */
interface Extras {
  /** It goes first in `main`. */
  markup?: string;
  style?: string;
  /** Whether it may start a worker, run text as code, and add the styles of an editor. */
  edits?: boolean;
}

export function asset(name: string): string {
  return readFileSync(packagePath('dist', 'browser', name), 'utf8');
}

/** The one page. Its parts are markup, and must hold nothing of the user's unescaped. */
export function page(mode: Mode, parts: { head: string; main?: string; scripts: string }): string {
  return asset('page.html')
    .replace('data-mode=""', `data-mode="${mode}"`)
    .replace(/<!-- (head|main|scripts) -->/g, (_, name: keyof typeof parts) => parts[name] ?? '');
}

/** One file that holds its style, its script and `data`, and that may fetch nothing. */
export function standalonePage(mode: Exclude<Mode, 'live'>, data: object, extras: Extras = {}): string {
  const [style, script] = [asset('style.css') + (extras.style ?? ''), asset(`${mode}.js`)];
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = [
    "default-src 'none'",
    'img-src data:',
    // An editor writes its styles as it goes, so they have no hash.
    `style-src ${extras.edits ? "'unsafe-inline'" : hash(style)}`,
    `script-src ${hash(script)}${extras.edits ? " 'unsafe-eval'" : ''}`,
    ...(extras.edits ? ['worker-src data:'] : []),
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  // With no "<" in it, nothing that the user wrote can end the element.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return page(mode, {
    head: `<meta http-equiv="Content-Security-Policy" content="${policy}" /><style>${style}</style>`,
    main: extras.markup,
    scripts: `<script type="application/json" id="data">${json}</script>\n<script>${script}</script>`,
  });
}
