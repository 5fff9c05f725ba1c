import { isKeyword } from './keywords';

const LONGEST_KEYWORD = 10;
export const HOLDS_JOINER =
  'holds a sign, a colon or a no-break space, which many solvers misread or refuse';

/** What other solvers make of a name that is fine here. Completes "The name ...". */
export function troubleWithName(name: string): string | undefined {
  if (name.includes('[')) return 'has square brackets, which HiGHS, GLPK and SCIP do not read';
  if (/^\d/.test(name)) return 'starts with a digit, which other solvers read as a coefficient';
  if (/^(?:inf|nan)/i.test(name))
    return 'starts like "inf" or "nan", so HiGHS would read it as a number';
  return name.length <= LONGEST_KEYWORD && isKeyword(name)
    ? 'is also a section keyword, which HiGHS does not allow'
    : undefined;
}

/** The same, for a row's name that is not plain. */
export function troubleWithLabel(name: string): string {
  return /^[\d.]/.test(name) ? 'starts like a number, which GLPK does not allow' : HOLDS_JOINER;
}
