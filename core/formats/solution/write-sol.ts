/** A solution in the `.sol` format that Gurobi, SCIP and others read: one "name value" a line. */
export function writeSol(
  objective: number,
  names: readonly string[],
  values: readonly number[],
  remark: string | null = null,
): string {
  const lines = names.map((name, column) => `${name} ${values[column]}\n`);
  return `# Objective value = ${objective}\n${remark === null ? '' : `# ${remark.replace(/[\r\n]/g, ' ')}\n`}${lines.join('')}`;
}
