/** A sweep as one page, with no script and nothing to fetch. */
import { escapeMarkup } from '../base/markup.js';
import { formatCount, plural } from '../base/quantities.js';
import { chartsOf } from './charts.js';
import { plot } from './plot.js';
import { captionOf, tableOf } from './table.js';
import type { Tally } from './tally.js';
import { nameOf } from './vary.js';

/** How every report begins, by which an old one is known. */
export const REPORT_START = '<!doctype html>\n<html lang="en" data-generator="gouda sweep">\n';

/** For one measure against one option. */
const MAX_CHARTS = 4;

const UNSETTLED_NOTE =
  'Runs that did not settle are counted above each plot, and a mean beside them has a hollow marker.';
const UNFAITHFUL_NOTE =
  'Unfaithful runs are counted above each plot. Their mean is drawn, with a star, only where there is no other.';

const STYLE = `
body { margin: 0 auto; padding: 24px 16px 48px; max-width: 1080px; background: #f6f7f9; color: #1c1f23;
  font: 15px/1.5 system-ui, sans-serif; }
h1 { margin: 0; font-size: 26px; } h2 { margin: 32px 0 12px; font-size: 18px; } p { margin: 6px 0; }
pre, svg, .table { background: #fff; border: 1px solid #dde1e6; border-radius: 8px; box-sizing: border-box; }
pre { padding: 12px 14px; white-space: pre-wrap; overflow-wrap: anywhere; font-size: 13px; }
.plots { display: grid; gap: 16px; grid-template-columns: repeat(auto-fill, minmax(min(420px, 100%), 1fr)); }
svg { width: 100%; height: auto; break-inside: avoid; }
.table { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; text-align: right; white-space: nowrap; } td { border-top: 1px solid #eceef1; }
.text { text-align: left; } .unsettled { background: #fff4dd; } .unfaithful { background: #fde8e4; }
`;

export function formatReport(tally: Tally, command: string): string {
  const { factors, seeds, firstSeed } = tally.plan;
  const varied = factors.flatMap(({ values }, index) => (values.length > 1 ? [index] : []));
  const names = varied.map((index) => nameOf(factors[index]));
  const title = escapeMarkup(`Gouda sweep${names.length > 0 ? `: ${names.join(' × ')}` : ''}`);
  const notes = [
    ...captionOf(tally),
    ...(tally.total('unsettled') > 0 ? [UNSETTLED_NOTE] : []),
    ...(tally.unfaithful > 0 ? [UNFAITHFUL_NOTE] : []),
    `${plural(seeds, 'seed')} a combination, from ${firstSeed}. The rows of the CSV carry the id ${tally.id}.`,
  ];
  const sections =
    varied.length > 0
      ? varied.map((along, i) => section(tally, along, `Against ${names[i]}`))
      : [section(tally, 0, 'Means')];
  return `${REPORT_START}<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
${notes.map((note) => `<p>${escapeMarkup(note)}</p>`).join('\n')}
<pre>${escapeMarkup(command)}</pre>
${sections.join('\n')}
<h2>Every combination</h2>
<div class="table">${table(tally)}</div>
</body>
</html>
`;
}

function section(tally: Tally, along: number, heading: string): string {
  const sets = tally.measures().map((measure) => chartsOf(tally, along, measure));
  const hidden = sets[0].slice(MAX_CHARTS).reduce((sum, { series }) => sum + series.length, 0);
  const note = hidden > 0 ? `<p>${formatCount(hidden)} more series are in the table only.</p>\n` : '';
  const plots = sets.flatMap((charts) => charts.slice(0, MAX_CHARTS).map(plot));
  return `<h2>${escapeMarkup(heading)}</h2>\n${note}<div class="plots">\n${plots.join('')}</div>`;
}

function table(tally: Tally): string {
  const { heading, rows, textColumns } = tableOf(tally, tally.measures());
  const html = (cells: string[], tag: string): string =>
    cells.map((cell, i) => `<${tag}${i < textColumns ? ' class="text"' : ''}>${escapeMarkup(cell)}</${tag}>`).join('');
  const lines = rows.map(({ cells, unsettled, unfaithful }) => {
    const mark = unfaithful ? ' class="unfaithful"' : unsettled ? ' class="unsettled"' : '';
    return `<tr${mark}>${html(cells, 'td')}</tr>`;
  });
  return `<table>\n<tr>${html(heading, 'th')}</tr>\n${lines.join('\n')}\n</table>`;
}
