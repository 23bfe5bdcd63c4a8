/**
 * Turns a typed text into a `Source`, with no need of Node. Sucrase takes the types out, and keeps each line in its
 * place. It passes some syntax errors, misplaces many, and can change the code, so Babel's parser reads before and after.
 */
import { parse, type ParseError } from '@babel/parser';
import type { Node, Program } from '@babel/types';
import { transform } from 'sucrase';
import { AlgorithmError, messageOf } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import { fingerprintOf } from '../program/loading/fingerprint.js';
import { MAX_FILE_BYTES, type Source } from '../program/program.js';
import { cannotCompile, refuseImports, refuseUnsupported, requireSameCode } from './refusals.js';

export function translate(file: string, text: string): Source {
  if (new TextEncoder().encode(text).length > MAX_FILE_BYTES) {
    throw new AlgorithmError(`${file}: it is over the limit of ${formatCount(MAX_FILE_BYTES)} bytes`);
  }
  let code: string;
  try {
    code = codeOf(text.replace(/^#!.*/, ''), /\.[cm]?ts$/i.test(file) ? ['typescript'] : []);
  } catch (error) {
    const { loc } = error as Partial<ParseError>;
    throw new AlgorithmError(`${file}${loc ? `:${loc.line}` : ''}: ${causeOf(error)}`);
  }
  const mappings = `AAAA${';AACA'.repeat(code.split('\n').length - 1)}`;
  const meta = { filename: file, dirname: '.', url: encodeURI(file) };
  const module = { code, mappings, meta, imports: {}, packages: {}, names: [] };
  return { entry: file, fingerprint: fingerprintOf(text), modules: { [file]: module } };
}

function codeOf(text: string, language: 'typescript'[]): string {
  const read = (code: string): Program =>
    parse(code, { sourceType: 'module', plugins: language, attachComment: false }).program;
  const typed = read(text);
  refuseUnsupported(typed);
  const { code } = transform(text, { transforms: language, disableESTransforms: true });
  const plain = read(code);
  // By now an import of types alone has gone.
  refuseImports(plain);
  requireSameCode(typed, plain);
  return withoutExports(code, plain);
}

function causeOf(error: unknown): string {
  const [missing] = [(error as { missingPlugin?: string | string[] }).missingPlugin ?? []].flat();
  if (missing) return cannotCompile(/^decorators/.test(missing) ? 'decorators' : `this syntax (${missing})`);
  const words = messageOf(error).replace(/\.? \(\d+:\d+\)$/, '');
  return error instanceof SyntaxError ? `syntax error: ${words}` : words;
}

/**
 * Each declaration stays as it is, so that a constant that is read too early throws, as it does in Node. The last line
 * gives the two exports that Gouda reads to `this`, which is a module's exports.
 */
function withoutExports(text: string, { body }: Program): string {
  let code = text;
  const locals = new Map<string, string>();
  const replace = (from: number, to: number, words: string): void => {
    code = code.slice(0, from) + words + code.slice(from, to).replace(/[^\n]/g, '') + code.slice(to);
  };
  for (const node of body.toReversed()) {
    if (node.type !== 'ExportDefaultDeclaration' && node.type !== 'ExportNamedDeclaration') continue;
    const { declaration } = node;
    const from = (declaration?.extra?.parenStart as number | undefined) ?? declaration?.start ?? node.end!;
    if (node.type === 'ExportDefaultDeclaration') {
      const [name] = namesIn(declaration);
      locals.set('default', name ?? 'this.default');
      if (!name) replace(node.end!, node.end!, ';');
      replace(node.start!, from, name ? ';' : ';this.default = ');
      continue;
    }
    for (const name of namesIn(declaration)) locals.set(name, name);
    for (const one of node.specifiers) {
      if (one.type === 'ExportSpecifier' && 'name' in one.exported) locals.set(one.exported.name, one.local.name);
    }
    replace(node.start!, from, ';');
  }
  if (code === text) return code;
  const exported = ['default', 'parameters'].map((name) => `this.${name} = ${locals.get(name) ?? 'void 0'};`);
  return `${code}\n;this.__esModule = true; ${exported.join(' ')}`;
}

/** The names that a declaration or a pattern binds. */
function namesIn(node: Node | null | undefined, isPattern = false): string[] {
  const within = (...inner: (Node | null | undefined)[]): string[] => inner.flatMap((one) => namesIn(one, true));
  if (node?.type === 'FunctionDeclaration' || node?.type === 'ClassDeclaration') return within(node.id);
  if (node?.type === 'VariableDeclaration') return within(...node.declarations.map(({ id }) => id));
  if (node?.type === 'ObjectPattern') return within(...node.properties);
  if (node?.type === 'ArrayPattern') return within(...node.elements);
  if (node?.type === 'ObjectProperty') return within(node.value);
  if (node?.type === 'AssignmentPattern') return within(node.left);
  if (node?.type === 'RestElement') return within(node.argument);
  return isPattern && node?.type === 'Identifier' ? [node.name] : [];
}
