/**
 * dotparser keeps no lines, and reads the names 007 and 7 as one number. So it is given one token a line, with each ID
 * replaced by its index: an ID in its tree, and the line of an error, both lead back to a token.
 */
import parse, { type Graph, type Subgraph } from 'dotparser';
import { InputError, quote } from '../../base/errors.js';
import { formatCount } from '../../base/quantities.js';
import { complaintAt } from './builder.js';
import { isSymbol, type Token } from './dot-tokens.js';

/** dotparser recurses on subgraphs, on the edges of a chain, and on attributes. */
const MAX_DEPTH = 50;
const MAX_LENGTH = 2000;
const TOO_LONG = `a statement is over the limit of ${formatCount(MAX_LENGTH)} edges and attributes; split it`;

/**
 * An edge from no nodes. A subgraph that starts a statement is parsed twice, and so 2^depth times when it is nested.
 * After this it is parsed once.
 */
const NO_EDGE = '{}--';

export function syntaxOf(tokens: Token[]): Graph[] {
  const source = sourceOf(tokens);
  try {
    return parse(source);
  } catch (error) {
    // A chain of subgraphs is not counted as one statement, and may still overflow the stack.
    if (error instanceof RangeError) throw new InputError(TOO_LONG);
    const { location } = error as { location?: { start: { line: number } } };
    if (!location) throw error;
    throw misplaced(tokens, location.start.line - 1);
  }
}

function misplaced(tokens: Token[], index: number): InputError {
  if (index >= tokens.length) {
    return complaintAt(tokens[tokens.length - 1].line, 'the file ends before the graph is closed with }');
  }
  const { line, text } = tokens[index];
  if (index === 0) return complaintAt(line, `DOT starts with graph or digraph, and not with ${quote(text)}`);
  return complaintAt(line, `${quote(text)} cannot follow ${quote(tokens[index - 1].text)} here`);
}

/** It also rewrites the few forms that dotparser reads slowly or not at all. */
function sourceOf(tokens: Token[]): string {
  const lines = tokens.map(({ kind, text }, index) => (kind === 'id' ? String(index) : text));
  let depth = 0;
  let inAttributes = false;
  /** The edges and attributes so far in this statement. */
  let length = 0;
  tokens.forEach((token, index) => {
    if (token.kind === 'id') {
      if (!inAttributes && !isSymbol(tokens[index - 1], '--', '->', ':', ',', '{')) length = 0;
      return;
    }
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    if (depth > 0 && !inAttributes && startsWithSubgraph(tokens, index)) {
      lines[index] = NO_EDGE + lines[index];
      length = 0;
    }
    switch (token.text) {
      case '[':
      case ']':
        inAttributes = token.text === '[';
        break;
      case '--':
      case '->':
      case '=':
        if (++length > MAX_LENGTH) throw complaintAt(token.line, TOO_LONG);
        break;
      case ';':
        if (!inAttributes) length = 0;
        break;
      case '{':
        if (depth++ > MAX_DEPTH) throw complaintAt(token.line, `subgraphs nest over the limit of ${MAX_DEPTH} deep`);
        break;
      case '}':
        depth--;
        break;
      case ':':
        // A port says only where an edge is drawn.
        if (inAttributes || before?.kind !== 'id' || after?.kind !== 'id') throw misplaced(tokens, index);
        lines[index] = lines[index + 1] = '';
        break;
      case ',':
        if (!inAttributes) groupNodes(tokens, lines, index);
        break;
      case '+':
        throw misplaced(tokens, index);
      default:
        length = 0;
        if (inAttributes || !isInPlace(tokens, index, depth)) {
          throw complaintAt(
            token.line,
            `${token.text} is a keyword of DOT, and cannot stand here; quote it if it is a name`,
          );
        }
        if (token.text === 'subgraph' && depth > 0) moveNameInside(tokens, lines, index);
    }
  });
  return `${lines.join('\n')}\n`;
}

function startsWithSubgraph(tokens: Token[], index: number): boolean {
  const before = tokens[index - 1];
  const isNamed = before.kind === 'id' && isSymbol(tokens[index - 2], 'subgraph');
  return isSymbol(tokens[index], '{', 'subgraph') && !isSymbol(before, '--', '->', 'subgraph') && !isNamed;
}

/** dotparser would take a stray keyword for a name. */
function isInPlace(tokens: Token[], keyword: number, depth: number): boolean {
  const [before, token, after] = [tokens[keyword - 1], tokens[keyword], tokens[keyword + 1]];
  if (isSymbol(before, '=', 'subgraph', 'graph', 'digraph')) return false;
  if (depth <= 0) return true;
  if (token.text === 'subgraph') return isSymbol(after?.kind === 'id' ? tokens[keyword + 2] : after, '{');
  return isSymbol(token, 'graph', 'node', 'edge') && isSymbol(after, '[') && !isSymbol(before, '--', '->');
}

/** After a mistake in `subgraph s {`, dotparser would try again with `subgraph` and `s` as nodes, at every depth. */
function moveNameInside(tokens: Token[], lines: string[], keyword: number): void {
  lines[keyword] = lines[keyword].replace('subgraph', '');
  if (tokens[keyword + 1].kind !== 'id') return;
  lines[keyword + 2] = `{name=${lines[keyword + 1]};`;
  lines[keyword + 1] = '';
}

/** The ID of a subgraph's name, from where `moveNameInside` put it. */
export function nameOf({ children: [first] }: Subgraph): number | undefined {
  const attribute = first?.type === 'attr_stmt' ? first.attr_list[0] : undefined;
  return attribute?.id === 'name' ? Number(attribute.eq) : undefined;
}

/** `a, b, c` is `{a b c}`. */
function groupNodes(tokens: Token[], lines: string[], comma: number): void {
  if (tokens[comma - 1]?.kind !== 'id' || tokens[comma + 1]?.kind !== 'id') return;
  let [first, last] = [comma - 1, comma + 1];
  while (first > 1 && isSymbol(tokens[first - 1], ':')) first -= 2;
  while (isSymbol(tokens[last + 1], ':')) last += 2;
  const opening = isSymbol(tokens[first - 1], '--', '->') ? '{' : `${NO_EDGE}{`;
  if (!isSymbol(tokens[first - 1], ',')) lines[first] = opening + lines[first];
  if (!isSymbol(tokens[last + 1], ',')) lines[comma + 1] += '}';
  lines[comma] = '';
}
