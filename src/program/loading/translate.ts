/**
 * The program that turns a user's files into modules, and prints them as JSON. It has a process to itself because
 * esbuild's plugins are asynchronous and loading an algorithm is not, and so that esbuild is gone before a run begins.
 */
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transform } from 'esbuild';
import { AlgorithmError, InputError, NOT_UTF8 } from '../../base/errors.js';
import { importedNames, LANGUAGE, notUtf8, ownFiles, type OwnFile } from './imports.js';
import { IMPORT_META, lineOf } from './modules.js';
import type { Module } from '../program.js';

/** The files are in the order that their fingerprint takes them. */
export type Translation =
  { files: { name: string; text: string; module: Module }[] } | { complaint: string; ofAlgorithm: boolean };

/**
 * Each file stays a module of its own. One bundle would turn every top-level `const` into a `var`, and a constant that
 * is read too early would be `undefined` where Node throws.
 */
async function moduleOf(file: OwnFile, keepNames: boolean): Promise<Module> {
  const { path, text, loader, imports, packages } = file;
  const { code, map } = await transform(text.replace(/^#!.*/, ''), {
    ...LANGUAGE,
    loader,
    keepNames,
    sourcemap: true,
    // This drops the comments, where any bytes may stand.
    minifyWhitespace: text.includes(NOT_UTF8),
    legalComments: 'none',
    charset: 'utf8',
    define: { 'import.meta': IMPORT_META },
    supported: { 'dynamic-import': false },
  });
  const { mappings } = JSON.parse(map) as { mappings: string };
  if (code.includes(NOT_UTF8) && !isUtf8(readFileSync(path))) {
    const before = code.slice(0, code.indexOf(NOT_UTF8)).split('\n');
    throw notUtf8(file.name, lineOf(mappings, before.length, before.at(-1)!.length + 1));
  }
  const meta = { filename: path, dirname: dirname(path), url: pathToFileURL(path).href };
  return { code, mappings, meta, imports, packages, names: await importedNames(file) };
}

async function translate(entry: string): Promise<Translation> {
  try {
    const own = await ownFiles(entry);
    // esbuild renames a function that hides another. Keeping its name slows each closure, so it is done only where it can show.
    const keepNames = own.some(({ text }) => /\.name\b/.test(text));
    const files = [];
    for (const file of own) files.push({ name: file.name, text: file.text, module: await moduleOf(file, keepNames) });
    return { files };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { complaint: error.message, ofAlgorithm: error instanceof AlgorithmError };
  }
}

void translate(process.argv[2]).then((translation) => process.stdout.write(JSON.stringify(translation)));
