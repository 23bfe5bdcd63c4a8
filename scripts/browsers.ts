import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

/** The browser that this variable names, or else the first of these on the PATH. */
export function findBrowser(title: string, variable: string, names: string[]): string {
  const { [variable]: chosen, PATH = '' } = process.env;
  const candidates = chosen ? [chosen] : names.flatMap((name) => PATH.split(delimiter).map((dir) => join(dir, name)));
  const found = candidates.find((path) => existsSync(path));
  if (found) return found;
  throw new Error(`no ${title} ${chosen ? `at ${chosen}` : 'on the PATH'}; install it, or set ${variable} to its path`);
}

/** Starts Chromium, and keeps it off the network. */
export function launchChromium(): Promise<Browser> {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  const executablePath = findBrowser('Chromium', 'GOUDA_CHROMIUM', names);
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  return chromium.launch({ executablePath, args });
}
