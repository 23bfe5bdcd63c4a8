/**
 * Turns a typed text into a `Source`, with no need of Node. Sucrase makes the code, and keeps each line in its place.
 * Babel's parser reads the text first, since Sucrase passes some syntax errors and gives the wrong line for many.
 */
import { parse, type ParseError } from '@babel/parser';
import type { Node } from '@babel/types';
import { transform } from 'sucrase';
import { digest } from '../base/digest.js';
import { AlgorithmError, messageOf, quote } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import { FINGERPRINT_LENGTH, MAX_FILE_BYTES, type Source } from '../program/program.js';

const ELSEWHERE = 'or save the file and pass it to --algorithm';

/** The same as that of a file with this text, if it imports no other. */
export function fingerprintOf(text: string): string {
  return digest(text, FINGERPRINT_LENGTH);
}

export function translate(file: string, typed: string): Source {
  if (new TextEncoder().encode(typed).length > MAX_FILE_BYTES) {
    throw new AlgorithmError(`${file}: it is over the limit of ${formatCount(MAX_FILE_BYTES)} bytes`);
  }
  const text = typed.replace(/^#!.*/, '');
  const language = /\.[cm]?ts$/i.test(file) ? (['typescript'] as const) : [];
  const read = (code: string): Node =>
    parse(code, { sourceType: 'module', plugins: [...language], attachComment: false });
  let code: string;
  try {
    refuse(read(text), whatCannotCompile);
    ({ code } = transform(text, { transforms: [...language, 'imports'], disableESTransforms: true }));
    // By now an import of types alone has gone, and any other is a `require`.
    refuse(read(code), whatIsImported);
  } catch (error) {
    const { loc } = error as Partial<ParseError>;
    throw new AlgorithmError(`${file}${loc ? `:${loc.line}` : ''}: ${causeOf(error)}`);
  }
  const mappings = `AAAA${';AACA'.repeat(code.split('\n').length - 1)}`;
  const meta = { filename: file, dirname: '.', url: encodeURI(file) };
  const module = { code, mappings, meta, imports: {}, packages: {}, names: [] };
  return { entry: file, fingerprint: fingerprintOf(typed), modules: { [file]: module } };
}

function cannotCompile(what: string): string {
  return `a page cannot compile ${what}; do without, ${ELSEWHERE}`;
}

function causeOf(error: unknown): string {
  const [missing] = [(error as { missingPlugin?: string | string[] }).missingPlugin ?? []].flat();
  if (missing) return cannotCompile(/^decorator/.test(missing) ? 'decorators' : `this syntax (${missing})`);
  const words = messageOf(error).replace(/\.? \(\d+:\d+\)$/, '');
  return error instanceof SyntaxError ? `syntax error: ${words}` : words;
}

function whatCannotCompile(node: Node, inFunction: boolean): string | false {
  // Sucrase would drop it, with all that is in it.
  if (node.type === 'TSModuleDeclaration') return cannotCompile('a namespace');
  if (node.type === 'MetaProperty' && node.meta.name === 'import') return cannotCompile('import.meta');
  const waits = node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await);
  return waits && !inFunction && 'an algorithm cannot use a top-level await';
}

function whatIsImported(node: Node): string | false {
  if (node.type !== 'CallExpression' || node.callee.type !== 'Identifier' || node.callee.name !== 'require')
    return false;
  const [named] = node.arguments;
  const what = named?.type === 'StringLiteral' ? quote(named.value) : 'a module';
  return `a page cannot import ${what}; put its code in this text, ${ELSEWHERE}`;
}

/** Throws at the first node for which there is a complaint. What is only declared is no code. */
function refuse(node: Node, complaintOf: typeof whatCannotCompile, inFunction = false): void {
  if ('declare' in node && node.declare) return;
  const complaint = complaintOf(node, inFunction);
  if (complaint) throw Object.assign(new Error(complaint), { loc: node.loc!.start });
  for (const child of Object.values(node).flat() as (Node | null)[]) {
    if (typeof child?.type === 'string') refuse(child, complaintOf, inFunction || 'params' in node);
  }
}
