/** Finds, with esbuild, the files of a user's algorithm and what each imports. It runs none of them. */
import { realpathSync } from 'node:fs';
import { extname, isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildFailure, type BuildOptions, type Loader, type Message, type Plugin } from 'esbuild';
import { AlgorithmError, NOT_UTF8 } from '../../base/errors.js';
import { readText } from '../../base/text-file.js';
import { MAX_FILE_BYTES, type Module } from '../program.js';

/** One of the user's own files. Its imports are in the order of their lines. */
export interface OwnFile extends Pick<Module, 'imports' | 'packages'> {
  /** As messages give it. */
  name: string;
  /** With no symbolic link in it. */
  path: string;
  text: string;
  loader: Loader;
}

/** No tsconfig.json is read, since the fingerprint would not cover it. */
export const LANGUAGE = { format: 'cjs', target: 'es2023', tsconfigRaw: {}, logLevel: 'silent' } as const;

/** Node's rules for packages, and TypeScript's for a path with no ending. */
const RESOLUTION: BuildOptions = {
  ...LANGUAGE,
  bundle: true,
  write: false,
  platform: 'node',
  conditions: ['module-sync'],
  mainFields: ['main'],
  resolveExtensions: ['.ts', '.js', '.json'],
};

const LOADERS: Record<string, Loader | undefined> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.json': 'json',
};
const languageOf = (path: string): Loader | undefined => LOADERS[extname(path).toLowerCase()];

/**
 * The entry, and depth first the files that it imports by a relative path. Anything else is a package, which Node loads.
 * It bundles them too, which refuses a syntax error, a missing file and a missing export.
 */
export async function ownFiles(entry: string): Promise<OwnFile[]> {
  const files = new Map<string, OwnFile>();
  const add = (name: string): OwnFile => {
    const text = readText(name, MAX_FILE_BYTES);
    const file = { name, path: realpathSync(name), text, loader: languageOf(name)!, imports: {}, packages: {} };
    return files.set(file.path, file).get(file.path)!;
  };
  const first = add(entry);

  const follow: Plugin['setup'] = (bundler) => {
    bundler.onResolve({ filter: /./ }, async ({ path: written, importer, resolveDir, kind, pluginData }) => {
      if (kind === 'entry-point' || pluginData) return undefined;
      const sought = written.startsWith('file:') ? fileURLToPath(written) : written;
      const { path, errors } = await bundler.resolve(sought, { resolveDir, kind, pluginData: true });
      // A `require` that finds nothing is an error only if it is run.
      if (errors.length > 0) return { external: kind !== 'import-statement' || undefined };
      const loader = languageOf(path);
      if (!loader || (loader !== 'ts' && !written.startsWith('.'))) {
        files.get(importer)!.packages[written] = path;
        return { external: true };
      }
      const file = files.get(path) ?? add(isAbsolute(entry) ? path : relative('', path));
      // esbuild gives a warning the place of its import, and lists warnings by place.
      return { path: file.path, warnings: [{ text: written, detail: [files.get(importer), file] }] };
    });
    bundler.onLoad({ filter: /./ }, ({ path }) => {
      const file = files.get(path);
      return { contents: file?.text ?? '', loader: file?.loader ?? 'js' };
    });
  };
  const { warnings } = await build({
    ...RESOLUTION,
    entryPoints: [first.path],
    plugins: [{ name: 'follow', setup: follow }],
  }).catch((failure: BuildFailure) => {
    throw complaintOf(failure.errors[0], [...files.values()]);
  });

  const imported = new Map([...files.values()].map((file) => [file, [] as OwnFile[]]));
  for (const { text, detail } of warnings.filter(({ pluginName }) => pluginName === 'follow')) {
    const [importer, file] = detail as OwnFile[];
    importer.imports[text] = file.name;
    imported.get(importer)!.push(file);
  }
  const ordered = new Set<OwnFile>();
  const visit = (file: OwnFile): void => {
    if (ordered.size < ordered.add(file).size) imported.get(file)!.forEach(visit);
  };
  visit(first);
  return [...ordered];
}

export function notUtf8(name: string, line?: number | null): AlgorithmError {
  return new AlgorithmError(
    `${name}:${line}: the file is not UTF-8, so a letter here cannot be read; save it as UTF-8`,
  );
}

function complaintOf({ text, location, detail }: Message, files: OwnFile[]): Error {
  if (detail instanceof Error) return detail;
  const own = location ? files.find(({ path }) => relative(location.file, path) === '') : files[0];
  const name = own?.name ?? location!.file;
  if (text.includes(NOT_UTF8)) return notUtf8(name, location?.line);
  const cause = /^(No matching export|Could not resolve|Ambiguous import)/.test(text)
    ? text[0].toLowerCase() + text.slice(1)
    : text.startsWith('Top-level await')
      ? 'an algorithm cannot use a top-level await'
      : `syntax error: ${text}`;
  return new AlgorithmError(`${name}${location ? `:${location.line}` : ''}: ${cause}`);
}

/**
 * The names that a file imports. What a package or a CommonJS file exports is known only once it has run, so a bundler
 * cannot check them. It lists them, though, if it is told that nothing exports anything.
 */
export async function importedNames({ text, loader, imports, packages }: OwnFile): Promise<Module['names']> {
  if (Object.keys({ ...imports, ...packages }).length === 0) return [];
  const empty: Plugin['setup'] = (bundler) => {
    bundler.onResolve({ filter: /./ }, ({ path }) => ({ path, namespace: 'empty' }));
    bundler.onLoad({ filter: /./ }, () => ({ contents: 'export {}' }));
  };
  const { errors } = await build({
    ...RESOLUTION,
    stdin: { contents: text, loader },
    plugins: [{ name: 'empty', setup: empty }],
  }).catch((failure: BuildFailure) => failure);
  return errors.flatMap(({ text: message, location }) => {
    const [, from, name] = /^No matching export in "empty:(.*)" for import "(.*)"$/.exec(message) ?? [];
    return from === undefined ? [] : { from, name, line: location!.line };
  });
}
