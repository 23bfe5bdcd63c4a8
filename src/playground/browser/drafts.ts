/** What was last typed in each starter. */
import { withStorage } from '../../dashboard/browser/dom.js';
import { fingerprintOf } from '../../program/loading/fingerprint.js';
import type { Starter } from '../case.js';

const KEY = 'gouda-draft:';

interface Draft {
  format: 1;
  text: string;
  /** The fingerprint of the starter that it was typed in, or null after Reset. With any other, it is only on offer. */
  base: string | null;
}

/** A tab's own store comes first, so that two tabs do not replace each other's text. */
const STORES = [() => sessionStorage, () => localStorage];

export class Drafts {
  private readonly known = new Map<Starter, Draft | null>();

  /** The text to show. */
  textOf(starter: Starter): string {
    const draft = this.draftOf(starter);
    return draft?.base === fingerprintOf(starter.text) ? draft.text : starter.text;
  }

  /** The last text that differed from the starter's, in this version of it or another. */
  lastOf(starter: Starter): string | undefined {
    return this.draftOf(starter)?.text;
  }

  /** Returns false if the browser refuses to store it. */
  keep(starter: Starter, text: string): boolean {
    const draft: Draft =
      text === starter.text
        ? { format: 1, text: this.lastOf(starter) ?? text, base: null }
        : { format: 1, text, base: fingerprintOf(starter.text) };
    this.known.set(starter, draft);
    const kept = STORES.map((store) => withStorage(() => store().setItem(KEY + starter.file, JSON.stringify(draft))));
    return !kept.includes(null);
  }

  private draftOf(starter: Starter): Draft | null {
    if (!this.known.has(starter)) {
      const stored = STORES.map((store) =>
        withStorage(() => JSON.parse(store().getItem(KEY + starter.file) ?? 'null') as Draft | null),
      );
      this.known.set(starter, stored.find((one) => one?.format === 1) ?? null);
    }
    return this.known.get(starter)!;
  }
}
