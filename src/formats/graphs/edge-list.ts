/** One edge a line, as networkx writes them and as people type them. */
import { quote } from '../../base/errors.js';
import { linesOf, type Line } from '../shapes/lines.js';
import { complaintAt, type GraphBuilder } from './builder.js';
import { isEdgeTable, readEdgeTable, readRows } from './edge-table.js';

const MAX_LINE_LENGTH = 10_000;
const COMMENT = /^\s*(#|%|\/\/)/;
const HEADER = /^\s*(source\s+target|target\s+source|from\s+to)(\s|$)/i;
const NUMBER = /^[-+]?((\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|inf|nan)$/i;

/** `a,b` or `a; b; 0.5`, but not a name with a comma, as in `a,b c` or `(0, 1) (1, 1)`. */
const DELIMITED = /^\s*(?:"[^"]*"|[^\s,;"(]+) *([,;]) *(?:"[^"]*"|[^\s,;"]+)\s*(?:\1|$)/;

/** A field in quotes, a comment, a Python tuple such as networkx names a mesh's nodes with, or a word. */
const SPACED_FIELD = /"((?:[^"\\]|\\.|"")*)"(?=\s|$)|(#.*)|\([^()]*\)(?=\s|$)|\S+/g;

/** Between tabs, a name may have spaces. */
const TABBED_FIELD = /"((?:[^"\\]|\\.|"")*)"(?=\s|$)|(#.*)|\S(?:[^\t ]| +(?=[^\s#]))*/g;

export function readEdgeList(text: string, builder: GraphBuilder): void {
  if (isEdgeTable(text)) return readEdgeTable(text, builder);
  let isFirst = true;
  for (const line of linesOf(text)) {
    if (COMMENT.test(line.text)) continue;
    if (line.text.length > MAX_LINE_LENGTH) throw complaintAt(line.number, 'it is too long to be one edge');
    const delimiter = isFirst ? DELIMITED.exec(line.text)?.[1] : undefined;
    if (delimiter) return readRows(text, { delimiter, firstLine: line.number, ends: [0, 1] }, builder);
    if (!isFirst || !HEADER.test(line.text)) readEdge(line, builder);
    isFirst = false;
  }
  builder.endGraph(1);
}

function readEdge(line: Line, builder: GraphBuilder): void {
  const { number } = line;
  const [source, target, ...data] = fieldsOf(line);
  if (/^<?-+>?$/.test(target ?? '') && data.length > 0) {
    throw complaintAt(number, `write two names with no ${target} between them, or write the file as DOT`);
  }
  if (data.length > 0 && !data[0].startsWith('{') && !data.every((field) => NUMBER.test(field))) {
    throw complaintAt(
      number,
      `${quote(line.text.trim())} has more than two names; put a name with spaces in double quotes, or part names by tabs`,
    );
  }
  const joined = [source, target].find((name) => name && /^[^(].*[,;]/.test(name) && !/["\t]/.test(line.text));
  if (joined)
    builder.remark(
      'separator',
      `line ${number}: spaces part the names in this file, so ${quote(joined)} is one name; to part them by commas, add the header source,target`,
    );
  if (target === undefined && /\s#\S/.test(line.text))
    builder.remark('comment', `line ${number}: # starts a comment; put a name that starts with it in double quotes`);
  const node = builder.node(source, number);
  if (target !== undefined) builder.edge(node, builder.node(target, number), number);
  if (data.length > 0) builder.passOver(data[0].startsWith('{') ? 'attribute list' : 'weight', number);
}

function fieldsOf({ text, number }: Line): string[] {
  const pattern = /^[^\t#]+\t\s*[^\s#]/.test(text.trim()) ? TABBED_FIELD : SPACED_FIELD;
  const fields: string[] = [];
  for (const [field, quoted, comment] of text.matchAll(pattern)) {
    if (comment !== undefined) break;
    if (quoted === undefined && field.startsWith('"') && fields.length < 2) {
      throw complaintAt(number, `the quote before ${quote(field.slice(1))} is not closed at the end of a name`);
    }
    fields.push(quoted?.replace(/\\(["\\])|"(")/g, '$1$2') ?? field);
  }
  return fields;
}
