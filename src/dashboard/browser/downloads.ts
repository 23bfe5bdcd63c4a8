import { figureOf, panelOf } from '../../figure/figure.js';
import { legitimacyWords } from '../../figure/style.js';
import { FORMATS, requireRoom, type Ending } from '../../figure/writers/catalogue.js';
import { formatConfiguration } from '../../graph/configuration.js';
import { formatName } from '../../graph/name.js';
import { make } from './dom.js';
import type { Picture } from './picture.js';
import { attempt } from './toast.js';

/** A browser needs the address only until the download has begun. */
const KEEP_MS = 60_000;

/** Hands the user a file, and says so. */
export function download(name: string, text: string): string {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  Object.assign(make('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
  return `saved ${name}`;
}

function textOf(picture: Picture, name: string, ending: Ending | '.json'): string {
  if (ending === '.json') return formatConfiguration(picture.configuration());
  const { marks, frame } = picture;
  requireRoom(ending, marks.indices().length);
  const leader = frame!.verdict?.leader;
  const judged = frame!.legitimate === undefined ? '' : `; ${legitimacyWords(frame!.legitimate)}`;
  const finding = leader ? `${formatName(leader)} is the leader` : marks.style.describe(frame!) + judged;
  return FORMATS[ending].write(figureOf([panelOf(marks, leader)], marks.style, { name, finding }));
}

/** The configuration on view is made into files here, so that it works for past steps and in a report. */
export function offerDownloads(onView: () => Picture): void {
  for (const button of document.querySelectorAll<HTMLElement>('[data-ending]')) {
    const ending = button.dataset.ending as Ending | '.json';
    button.onclick = () =>
      attempt(() => {
        const name = `step-${onView().frame!.step}`;
        return download(name + ending, textOf(onView(), name, ending));
      });
  }
}
