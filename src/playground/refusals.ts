/** What a page cannot compile rightly. Each refusal is an error with a `loc`, as the parser's own are. */
import type { Node } from '@babel/types';
import { quote } from '../base/errors.js';

const ELSEWHERE = 'or save the file and pass it to --algorithm';

/** TypeScript that is more than a type. */
const UNSUPPORTED: Partial<Record<Node['type'], string>> = {
  TSEnumDeclaration: 'an enum',
  TSModuleDeclaration: 'a namespace',
  TSParameterProperty: 'a parameter property',
  TSImportEqualsDeclaration: '"import ="',
  TSExportAssignment: '"export ="',
};

/** TypeScript that stands round an expression. */
const CASTS = /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$/;

export function cannotCompile(what: string): string {
  return `a page cannot compile ${what}; do without, ${ELSEWHERE}`;
}

export function refuseUnsupported(program: Node): void {
  for (const [node, inFunction] of nodesOf(program)) {
    const what = UNSUPPORTED[node.type];
    if (what) refuse(node, cannotCompile(what));
    if (node.type === 'MetaProperty' && node.meta.name === 'import') refuse(node, cannotCompile('import.meta'));
    if (node.type === 'VariableDeclaration' && node.kind.endsWith('using')) refuse(node, cannotCompile('"using"'));
    const waits = node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);
    if (waits && !inFunction) refuse(node, 'an algorithm cannot use a top-level await');
  }
}

export function refuseImports(program: Node): void {
  for (const [node] of nodesOf(program)) {
    const { callee, arguments: [first] = [] } = node.type === 'CallExpression' ? node : {};
    const isCall = callee?.type === 'Import' || (callee?.type === 'Identifier' && callee.name === 'require');
    const named = 'source' in node ? node.source : isCall && first;
    if (!named) continue;
    const what = named.type === 'StringLiteral' ? quote(named.value) : 'a module';
    refuse(node, `a page cannot import ${what}; put its code in this text, ${ELSEWHERE}`);
  }
}

/** Taking a type out can join two statements that have no semicolon, or regroup an expression. */
export function requireSameCode(typed: Node, plain: Node): void {
  const isCode = (node: Node): boolean =>
    !/^(TS|Export|Import.*(Declaration|Specifier)|Empty)/.test(node.type) && !('name' in node && node.name === 'this');
  const [before, after] = [typed, plain].map((tree) => [...nodesOf(tree)].map(([node]) => node).filter(isCode));
  const changed = before.find((node, index) => node.type !== after[index]?.type) ?? after[before.length];
  if (changed)
    refuse(changed, 'a page cannot take the types out here and keep the meaning; add semicolons or brackets');
}

function refuse(node: Node, complaint: string): never {
  throw Object.assign(new Error(complaint), { loc: node.loc!.start });
}

/** In the order of the text. It leaves out what is only declared, and the insides of types and of lists of names. */
function* nodesOf(node: Node, inFunction = false): Generator<[Node, inFunction: boolean]> {
  if (('declare' in node && node.declare) || ('abstract' in node && node.abstract && 'key' in node)) return;
  yield [node, inFunction];
  if ((node.type.startsWith('TS') && !CASTS.test(node.type)) || /^(ImportDeclaration|ExportSpecifier)$/.test(node.type))
    return;
  const values = Object.values(node).flat() as (Node | null)[];
  const children = values.filter((child): child is Node => typeof child?.type === 'string');
  for (const child of children.sort((a, b) => a.start! - b.start!))
    yield* nodesOf(child, inFunction || 'params' in node);
}
