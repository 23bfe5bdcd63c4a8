/** Graphviz's DOT. Of its attributes, only a node's `pos` is read. */
import type { Attr, NodeId, Stmt, Subgraph } from 'dotparser';
import type { GraphBuilder } from './builder.js';
import { nameOf, syntaxOf } from './dot-syntax.js';
import { isSymbol, tokensOf, type Token } from './dot-tokens.js';

const COMMENTS = /^(?:\s|(?:\/\/|#).*|\/\*[^]*?\*\/)*/;
const OPENING = /^(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[^\s{"]+)?\s*\{/i;

/** Beyond this, the square of a distance is not a number. */
const MAX_COORDINATE = 1e100;

/** A graph or a subgraph. One that is opened again by its name still has its nodes. */
interface Scope {
  nodes: Set<number>;
  subgraphs: Map<string, Scope>;
  parent?: Scope;
}

export function isDot(opening: string): boolean {
  return OPENING.test(opening.replace(COMMENTS, ''));
}

export function readDot(text: string, builder: GraphBuilder): void {
  const tokens = tokensOf(text);
  if (tokens.length === 0) return;
  const graphs = syntaxOf(tokens);
  const starts = tokens.filter((token, i) => isSymbol(token, 'graph', 'digraph') && !isSymbol(tokens[i + 1], '['));
  graphs.forEach(({ type, children }, index) => {
    new Statements(tokens, builder, type === 'digraph').read(children, { nodes: new Set(), subgraphs: new Map() });
    builder.endGraph(starts[index].line);
  });
}

/** Reads the statements of one graph into the builder. */
class Statements {
  /** That of the latest ID. */
  private line = 1;

  constructor(
    private readonly tokens: Token[],
    private readonly builder: GraphBuilder,
    private readonly directed: boolean,
  ) {}

  read(statements: Stmt[], scope: Scope): void {
    for (const statement of statements) {
      if (statement.type === 'subgraph') this.nodesOf(statement, scope);
      else if (statement.type === 'node_stmt') this.place(this.node(statement.node_id, scope), statement.attr_list);
      else if (statement.type === 'edge_stmt') this.chain(statement.edge_list, scope);
    }
  }

  private chain(ends: (NodeId | Subgraph)[], scope: Scope): void {
    const groups = ends.map((end) => ({ heads: this.nodesOf(end, scope), line: this.line }));
    let tails = new Set<number>();
    for (const { heads, line } of groups) {
      for (const tail of heads.size > 0 ? tails : []) {
        for (const head of heads) this.builder[this.directed ? 'arc' : 'edge'](tail, head, line);
      }
      tails = heads;
    }
  }

  private nodesOf(end: NodeId | Subgraph, parent: Scope): Set<number> {
    if (end.type === 'node_id') return new Set([this.node(end, parent)]);
    const id = nameOf(end);
    const name = id === undefined ? undefined : this.textOf(id);
    const known = name === undefined ? undefined : parent.subgraphs.get(name);
    const scope = known ?? { nodes: new Set<number>(), subgraphs: new Map<string, Scope>(), parent };
    if (name !== undefined) parent.subgraphs.set(name, scope);
    this.read(end.children, scope);
    return scope.nodes;
  }

  private node({ id }: NodeId, innermost: Scope): number {
    const node = this.builder.node(this.textOf(id), this.line);
    for (let scope = innermost; scope.parent && !scope.nodes.has(node); scope = scope.parent) scope.nodes.add(node);
    return node;
  }

  /** `pos` is `x,y`, perhaps with a z, and with a `!` if it is pinned. */
  private place(node: number, attributes: Attr[]): void {
    const pos = attributes.findLast(({ id }) => this.tokens[Number(id)]?.text === 'pos');
    const text = typeof pos?.eq === 'number' ? this.textOf(pos.eq).trim() : '';
    if (text === '') return;
    const [x, y] = text
      .replace(/!$/, '')
      .split(',', 2)
      .map((part) => (part.trim() === '' ? NaN : Number(part)));
    if (Math.abs(x) < MAX_COORDINATE && Math.abs(y) < MAX_COORDINATE) this.builder.place(node, [x, y]);
    else this.builder.passOver('unreadable pos attribute', this.line);
  }

  private textOf(id: string | number): string {
    const { line, text } = this.tokens[Number(id)];
    this.line = line;
    return text;
  }
}
