import type { Model } from './model';
import { isSameArray } from './sparse-matrix';

/** Whether two models are the same in every number and in their order. Names are not compared. */
export function haveSameNumbers(left: Model, right: Model): boolean {
  const arraysOf = ({
    cost,
    columnLower,
    columnUpper,
    isInteger,
    rowLower,
    rowUpper,
    matrix,
  }: Model): ArrayLike<number>[] => [
    ...[cost, columnLower, columnUpper, isInteger, rowLower, rowUpper],
    ...[matrix.starts, matrix.indices, matrix.values],
  ];
  const others = arraysOf(right);
  return (
    left.sense === right.sense &&
    left.objectiveConstant === right.objectiveConstant &&
    constructsOf(left) === constructsOf(right) &&
    arraysOf(left).every((array, index) => isSameArray(array, others[index]))
  );
}

function constructsOf({ constructs }: Model): string | undefined {
  return JSON.stringify(constructs, (key, value: unknown) => (key === 'name' ? undefined : value));
}
