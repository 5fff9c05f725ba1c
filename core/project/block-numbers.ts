import type { Project } from './project';

/**
 * For each block, the number that its `.dec` or `.ann` file calls it by. Those that the file does not declare follow its
 * last. Gives nothing where that is each block's position, from 1.
 */
export function findBlockNumbers({
  decomposition,
  partitionSource: { declaredNumbers },
}: Pick<Project, 'decomposition' | 'partitionSource'>): number[] | undefined {
  if (declaredNumbers === undefined) return undefined;
  let last = declaredNumbers.reduce((most, number) => Math.max(most, number), 0);
  const numbers = decomposition.blocks.map(({ columns }) => {
    const declared = columns.find((column) => declaredNumbers[column] >= 0);
    return declared === undefined ? ++last : declaredNumbers[declared];
  });
  return numbers.every((number, block) => number === block + 1) ? undefined : numbers;
}
