/** A budget has the name of its row, and the number of its block. */
export function nameOfBudget(row: string, block: number): string {
  return `${row}@${block}`;
}

/** The row that a name would be a budget of. */
export function rowOfBudget(name: string): string | undefined {
  return /^(.+)@\d+$/.exec(name)?.[1];
}
