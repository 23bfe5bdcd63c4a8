/** Makes an algorithm's `Source` from a user's file or object, under Node. */
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { extname } from 'node:path';
import { packagePath } from '../../base/assets.js';
import { AlgorithmError, InputError, messageOf, quote, unknownWord } from '../../base/errors.js';
import { readText } from '../../base/text-file.js';
import { BUILT_IN, builtIn, OBJECT_PREFIX } from '../catalogue.js';
import { compile, LOAD_LIMIT_MS } from '../compile.js';
import { DATA, FUNCTIONS } from '../declaration.js';
import { MAX_FILE_BYTES, type Program, type Source } from '../program.js';
import { TIMED_OUT, withinTime } from '../mistakes/time-limit.js';
import { fingerprintOf } from './fingerprint.js';
import { fromPortable } from './portable.js';
import type { Translation } from './translate.js';

const EXTENSIONS = ['.ts', '.js', '.mjs', '.mts', '.cjs'];

type Files = Extract<Translation, { files: unknown }>['files'];

/** By the path given, the program last built from it, which is kept for as long as the files stay the same. */
const built = new Map<string, { files: Files; program: Program }>();

/** The value of `--algorithm`: a built-in name or a file. The library may also pass the algorithm itself. */
export function loadAlgorithm(value: unknown, limitMs = LOAD_LIMIT_MS): Program {
  if (typeof value === 'function')
    throw new InputError('a function of parameters must come from a file; pass its path, or pass what it returns');
  if (typeof value !== 'string') return compile(() => ({ algorithm: value }), sourceOfObject(value));
  const own = builtIn(value);
  if (own) return own;
  if (!EXTENSIONS.includes(extname(value).toLowerCase())) {
    const names = BUILT_IN.map(({ name }) => name);
    const cause = /[./\\]/.test(value)
      ? `${quote(value)} is not an algorithm`
      : unknownWord('algorithm', value, names).message;
    throw new InputError(`${cause}; a file of your own ends in .ts, .js or .mjs`);
  }
  const last = built.get(value);
  if (last?.files.every(isUnchanged)) return last.program;
  const files = translate(value);
  const fingerprint = fingerprintOf(...files.map(({ text }) => text));
  const modules = Object.fromEntries(files.map(({ name, module }) => [name, module]));
  const program = buildWithin({ entry: value, fingerprint, modules }, limitMs);
  built.set(value, { files, program });
  return program;
}

function isUnchanged({ name, text, module }: Files[number]): boolean {
  return readText(name, MAX_FILE_BYTES) === text && realpathSync(name) === module.meta!.filename;
}

function translate(entry: string): Files {
  const { status, stdout, stderr, error } = spawnSync(process.execPath, [packagePath('dist', 'translate.cjs'), entry], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    // A debugger or a profiler that is set for this process is not meant for that one.
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  if (status !== 0) throw new Error(`esbuild could not be run on ${entry}: ${error ? messageOf(error) : stderr}`);
  const translation = JSON.parse(stdout) as Translation;
  if ('files' in translation) return translation.files;
  throw new (translation.ofAlgorithm ? AlgorithmError : InputError)(translation.complaint);
}

function buildWithin(source: Source, limitMs: number): Program {
  const program = withinTime(limitMs, () => fromPortable(source));
  if (program !== TIMED_OUT) return program;
  throw new AlgorithmError(
    `${source.entry}: it has not loaded after ${limitMs / 1000} s, so it seems to loop for ever`,
  );
}

/** Other processes get only the text of its functions, so there they must use nothing from outside themselves. */
function sourceOfObject(value: unknown): Source {
  const algorithm = (value ?? {}) as Record<string, unknown>;
  const functions = FUNCTIONS.flatMap((key) => {
    const text = typeof algorithm[key] === 'function' ? String(algorithm[key]) : '';
    const isMethod = /^(?!function\b)[\w$]+\s*\(/.test(text);
    return text && `${key}: ${isMethod ? `Object.values({${text}})[0]` : text},`;
  });
  const { name } = algorithm;
  const data = JSON.stringify(Object.fromEntries(DATA.map((key) => [key, algorithm[key]])));
  // Tools built on esbuild put calls of `__name` into a function's text.
  const code = `'use strict'; const __name = (f) => f; exports.default = {...${data}, ${functions.join('')}};`;
  const entry = `the algorithm ${typeof name === 'string' ? quote(name) : 'given'}`;
  const module = { code, mappings: '', meta: null, imports: {}, packages: {}, names: [] };
  return { entry, fingerprint: OBJECT_PREFIX + fingerprintOf(code), modules: { [entry]: module } };
}
