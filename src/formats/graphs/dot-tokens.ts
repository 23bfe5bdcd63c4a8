/** DOT's words, each with its line. */
import { quote } from '../../base/errors.js';
import { formatCount } from '../../base/quantities.js';
import { complaintAt } from './builder.js';

export interface Token {
  /** An ID is a name or a value. A symbol is punctuation or a keyword, in lower case. */
  kind: 'id' | 'symbol';
  text: string;
  line: number;
}

/** The parser takes some microseconds and some hundred bytes for each. */
const MAX_TOKENS = 2_000_000;

const KEYWORD = /^(strict|graph|digraph|subgraph|node|edge)$/i;
const BLANK = /\s+|(?:\/\/|#)[^\n]*/y;
const SYMBOL = /--|->|[{}[\]=;,:+]/y;
const WORD = /(?:-?(?:\d+\.?\d*|\.\d+)|[a-z_$\x80-\uffff])[\w$\x80-\uffff]*/iy;

export function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  let at = 0;
  let line = 1;
  const take = (end: number): string => {
    const start = at;
    for (; at < end; at++) if (text[at] === '\n') line++;
    return text.slice(start, end);
  };
  const match = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    return pattern.test(text);
  };
  const closed = (end: number, opening: string): number => {
    if (end < 0) throw complaintAt(line, `the ${opening} that opens here is not closed`);
    return end;
  };

  while (at < text.length) {
    if (tokens.length > MAX_TOKENS) {
      throw complaintAt(line, `the file is over the limit of ${formatCount(MAX_TOKENS)} DOT tokens; use an edge list`);
    }
    if (match(BLANK)) take(BLANK.lastIndex);
    else if (text.startsWith('/*', at)) take(closed(text.indexOf('*/', at + 2), 'comment') + 2);
    else if (match(SYMBOL)) tokens.push({ kind: 'symbol', line, text: take(SYMBOL.lastIndex) });
    else if (match(WORD)) {
      const word = take(WORD.lastIndex);
      const isKeyword = KEYWORD.test(word);
      tokens.push({ kind: isKeyword ? 'symbol' : 'id', line, text: isKeyword ? word.toLowerCase() : word });
    } else if (text[at] === '"') {
      tokens.push({ kind: 'id', line, text: unquoted(take(closed(endOfQuote(text, at), 'quote'))) });
      joinStrings(tokens);
    } else if (text[at] === '<') {
      tokens.push({ kind: 'id', line, text: take(closed(endOfHtml(text, at), '<')).slice(1, -1) });
    } else throw complaintAt(line, `${quote(text[at])} has no meaning here; if it is part of a name, quote the name`);
  }
  return tokens;
}

export function isSymbol(token: Token | undefined, ...texts: string[]): boolean {
  return token?.kind === 'symbol' && texts.includes(token.text);
}

/** Only a quote and a line's end can be escaped. Any other backslash stays. */
function unquoted(string: string): string {
  return string.slice(1, -1).replace(/\\./gs, (pair) => (pair === '\\"' ? '"' : pair === '\\\n' ? '' : pair));
}

/** `"a" + "b"` is one ID. */
function joinStrings(tokens: Token[]): void {
  const [left, plus, right] = tokens.slice(-3);
  if (left.kind !== 'id' || !isSymbol(plus, '+') || !right) return;
  left.text += right.text;
  tokens.length -= 2;
}

function endOfQuote(text: string, start: number): number {
  for (let i = start + 1; i < text.length; i += text[i] === '\\' ? 2 : 1) if (text[i] === '"') return i + 1;
  return -1;
}

function endOfHtml(text: string, start: number): number {
  for (let i = start, depth = 0; i < text.length; i++) {
    if (text[i] === '<') depth++;
    else if (text[i] === '>' && --depth === 0) return i + 1;
  }
  return -1;
}
