/** A case as the part of an address after the `#`. Anyone may have written it, so it is only ever read as options. */
import { InputError, quote } from '../base/errors.js';
import { formatCount } from '../base/quantities.js';
import { dashed, keyOf } from '../scenario/options.js';
import { CASE_KEYS, type Case, type CaseKey } from './case.js';

const FORMAT = '1';
const MAX_CHARACTERS = 500_000;
const MAX_NESTING = 10;

export function addressOf(options: Case): string {
  const pairs = CASE_KEYS.flatMap((key) =>
    [options[key] ?? []]
      .flat()
      .map((value) => [dashed(key), typeof value === 'string' ? value : JSON.stringify(value)]),
  );
  // These are allowed in an address, and keep it readable.
  const text = String(new URLSearchParams([['format', FORMAT], ...pairs])).replace(/%(3A|2C|3D)/g, decodeURIComponent);
  requireShort(text);
  return text;
}

/** It checks the form only. The values are checked as those of any run are. */
export function caseAt(address: string): Case {
  requireShort(address);
  const pairs = new URLSearchParams(address);
  const format = pairs.get('format');
  if (format === null) throw new InputError(`it should start with #format=${FORMAT}`);
  if (format !== FORMAT) throw new InputError(`this page reads links of format ${FORMAT}, not ${quote(format)}`);
  pairs.delete('format');
  const options: Case = {};
  for (const [word, text] of pairs) {
    const key = keyOf(word, CASE_KEYS) as CaseKey;
    if (key === 'fault' || key === 'param') ((options[key] ??= []) as string[]).push(text);
    else if (key in options) throw new InputError(`${dashed(key)} is given twice`);
    else options[key] = (key === 'shape' || key === 'daemon') && text.startsWith('{') ? objectOf(key, text) : text;
  }
  return options;
}

function requireShort(address: string): void {
  if (address.length <= MAX_CHARACTERS) return;
  const sizes = `${formatCount(address.length)} characters, and the limit is ${formatCount(MAX_CHARACTERS)}`;
  throw new InputError(`the link to this case has ${sizes}`);
}

function objectOf(key: string, text: string): object {
  let value: object;
  try {
    value = JSON.parse(text) as object;
  } catch {
    throw new InputError(`${key}: it is not valid JSON, so the link may have been cut short`);
  }
  if (isDeeper(value, MAX_NESTING)) throw new InputError(`${key}: nested past the limit of ${MAX_NESTING} levels`);
  return value;
}

function isDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isDeeper(inner, levels - 1));
}
