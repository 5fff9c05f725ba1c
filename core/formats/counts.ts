export function formatCount(count: number): string {
  // `toLocaleString` would do, but its first call takes longer than solving a small model.
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

/** "1 block", "2,000 blocks". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}

/** Null stands for a continuous distribution, or more than a double holds. */
export function describeScenarios(count: number | null): string {
  if (count === null || count === Infinity) return 'countless scenarios';
  return count < 1e15
    ? countOf(count, 'scenario')
    : `about ${count.toExponential(1).replace('+', '')} scenarios`;
}
