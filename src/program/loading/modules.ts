/** Runs the modules of a user's algorithm, under Node or in a page, and traces a stack back to their lines. */
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import { AlgorithmError, quote } from '../../base/errors.js';
import type { Exported } from '../parameters.js';
import type { Module, Source } from '../program.js';
import { withChance, without } from '../mistakes/purity.js';

/** What a module's code says for `import.meta`. */
export const IMPORT_META = '__importMeta';

/** Gives the `require` by which a module loads packages. */
export type Packages = (module: Module) => (name: string) => unknown;

type Exports = Record<string | symbol, unknown>;
type Body = (this: unknown, ...scope: unknown[]) => void;

/** Gives a function that runs the source afresh, and returns what it exports. Packages are loaded only once. */
export function loaderOf(source: Source, packages: Packages): () => Exported {
  const bodies = new Map<string, Body>();
  const requires = new Map<string, ReturnType<Packages>>();
  return () => {
    const loaded = new Map<string, { exports: Exports; loaded: boolean }>();
    const load = (name: string): Exports => {
      if (loaded.has(name)) return loaded.get(name)!.exports;
      const own = source.modules[name];
      const { meta, imports } = own;
      const module = { exports: {}, loaded: false };
      loaded.set(name, module);
      if (!bodies.has(name)) {
        bodies.set(name, bodyOf(name, own));
        requires.set(name, packages(own));
      }
      const outer = requires.get(name)!;
      const require = (written: string): Exports => {
        const begun = Object.hasOwn(imports, written) ? loaded.get(imports[written]) : undefined;
        if (begun && !begun.loaded) return unfinished(begun.exports);
        const path = Object.hasOwn(own.packages, written) ? own.packages[written] : written;
        const exports = Object.hasOwn(imports, written) ? load(imports[written]) : withChance(() => outer(path));
        return imported(exports as Exports, written, name, own);
      };
      Object.setPrototypeOf(require, outer);
      bodies.get(name)!.call(module.exports, module.exports, require, module, meta?.filename, meta?.dirname, meta);
      module.loaded = true;
      return module.exports;
    };
    const exports = without(['Math.random'], () => load(source.entry));
    const isModule = exports.__esModule || 'default' in exports;
    const algorithm = isModule ? exports.default : (typeof exports === 'function' || 'step' in exports) && exports;
    return { algorithm, parameters: typeof algorithm === 'function' ? exports.parameters : undefined };
  };
}

/** The inner function lets the code declare any of these names itself. The source map is for a debugger. */
function bodyOf(name: string, { code, mappings, meta }: Module): Body {
  const scope = `exports, require, module, __filename, __dirname, ${IMPORT_META}`;
  const map = btoa(JSON.stringify({ version: 3, sources: [meta?.url ?? ''], names: [], mappings: `;${mappings}` }));
  return (0, eval)(
    `(function (${scope}) { 'use strict'; (() => {\n${code}\n})() })\n` +
      `//# sourceURL=${scriptName(name)}\n//# sourceMappingURL=data:application/json;base64,${map}`,
  ) as Body;
}

/**
 * The exports of a module that is still loading, in a circle of imports. An importer copies the keys that it finds and
 * keeps the prototype, through which it then sees those that a later `export *` adds.
 */
function unfinished(exports: Exports): Exports {
  return exports?.__esModule ? (Object.create(exports, Object.getOwnPropertyDescriptors(exports)) as Exports) : exports;
}

/** Refuses an import that is not exported. As in Node, a CommonJS module with no other default is its own. */
function imported(exports: Exports, written: string, importer: string, { names }: Module): Exports {
  let given = exports;
  for (const { from, name, line } of names) {
    if (from !== written || name in Object(exports)) continue;
    if (name !== 'default' || exports?.[Symbol.toStringTag] === 'Module') {
      throw new AlgorithmError(`${importer}:${line}: no matching export in ${quote(from)} for import ${quote(name)}`);
    }
    if (exports?.__esModule) given = Object.create(exports, { default: { value: exports } }) as Exports;
  }
  return given;
}

/** The name under which a module shows in stack traces. */
function scriptName(module: string): string {
  return encodeURI(module);
}

/** The line of the user's file that a place in a module's code came from. Lines and columns count from 1. */
export function lineOf(mappings: string, line: number, column: number): number | null {
  const map = new TraceMap({ version: 3, sources: [''], names: [], mappings });
  return line > 0 ? originalPositionFor(map, { line, column: column - 1 }).line : null;
}

/** The innermost of the user's lines in an error's stack, as `file:line`. */
export function placeIn(error: unknown, { modules }: Source): string | undefined {
  for (const frame of (error instanceof Error && error.stack?.split('\n')) || []) {
    for (const [name, { mappings }] of Object.entries(modules)) {
      const script = scriptName(name).replace(/\W/g, '\\$&');
      const [, row, column] = new RegExp(`[( @]${script}:(\\d+):(\\d+)\\)?$`).exec(frame) ?? [];
      // The code starts on the second line of its script.
      const line = row && lineOf(mappings, Number(row) - 1, Number(column));
      if (line) return `${name}:${line}`;
    }
  }
  return undefined;
}
