import { isKeyword } from './keywords';

const LONGEST_KEYWORD = 10;

/** What other solvers make of a name that is fine here. Completes "The name ...". */
export function troubleWithName(name: string): string | undefined {
  if (name.includes('[')) return 'has square brackets, which HiGHS, GLPK and SCIP do not read';
  if (/^(?:inf|nan)/i.test(name))
    return 'starts like "inf" or "nan", so HiGHS would read it as a number';
  return name.length <= LONGEST_KEYWORD && isKeyword(name)
    ? 'is also a section keyword, which HiGHS does not allow'
    : undefined;
}
