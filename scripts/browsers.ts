import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Starts the Chromium that `GOUDA_CHROMIUM` names, or else the one on the PATH, and keeps it off the network. */
export function launchChromium(): Promise<Browser> {
  const { GOUDA_CHROMIUM: chosen, PATH = '' } = process.env;
  const candidates = chosen ? [chosen] : NAMES.flatMap((name) => PATH.split(delimiter).map((dir) => join(dir, name)));
  const executablePath = candidates.find((path) => existsSync(path));
  if (!executablePath) {
    throw new Error(
      `no Chromium ${chosen ? `at ${chosen}` : 'on the PATH'}; install it, or set GOUDA_CHROMIUM to its path`,
    );
  }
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
