import { isKeyword } from './lp/keywords';
import { HEADINGS } from './mps/read-mps';
import type { Format } from './reading';

/** CBC's limit is 100; the rest is room for a number that makes a name unique. */
const LONGEST_NAME = 90;

/** Names that HiGHS, CBC and GLPK all read, all different. A name that is already so is kept. */
export function legalNames(names: readonly string[], format: Format): string[] {
  const legal = names.map((name) => legalName(name, format));
  const taken = new Set<string>();
  const isKept = legal.map(
    (name, index) => name === names[index] && !taken.has(name) && taken.add(name).has(name),
  );
  const counters = new Map<string, number>();
  return legal.map((name, index) => (isKept[index] ? name : unusedName(name, taken, counters)));
}

/** `name`, with a number added if it is taken. The result is added to `taken`. */
export function unusedName(
  name: string,
  taken: Set<string>,
  counters = new Map<string, number>(),
): string {
  let candidate = name;
  while (taken.has(candidate)) {
    counters.set(name, (counters.get(name) ?? 1) + 1);
    candidate = `${name}_${counters.get(name)}`;
  }
  taken.add(candidate);
  return candidate;
}

function legalName(name: string, format: Format): string {
  const unaccented = name.normalize('NFD').replace(/\p{M}/gu, '').slice(0, LONGEST_NAME);
  if (format === 'mps') {
    const plain = unaccented.replace(/[^!-~]/g, '_');
    return /^[$*']|^[+-]?$/.test(plain) || HEADINGS.has(plain.toUpperCase()) ? `_${plain}` : plain;
  }
  const plain = unaccented
    .replaceAll('[', '(')
    .replaceAll(']', ')')
    .replace(/[^\w.(),#$%&!?@{}~']/g, '_');
  return /^(?:[\d.]|inf|nan|(?:free|subject|such)?$)/i.test(plain) || isKeyword(plain)
    ? `_${plain}`
    : plain;
}
