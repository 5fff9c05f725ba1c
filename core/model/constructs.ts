/** What a linear model may hold beside its rows and bounds. */
export interface Constructs {
  readonly sets: readonly OrderedSet[];
  readonly indicators: readonly Indicator[];
  /** Each of these columns may also be 0, whatever its bounds. */
  readonly semiContinuous: readonly number[];
}

/** A special ordered set: at most `order` of its columns are not 0, and those are neighbours. */
export interface OrderedSet {
  readonly name: string;
  readonly order: 1 | 2;
  /** By rising weight. */
  readonly columns: readonly number[];
  readonly weights: readonly number[];
}

/** A binary column at one of its values. */
export interface Condition {
  readonly binary: number;
  readonly value: 0 | 1;
}

/** The row need hold only under the condition, or under that of another indicator for it. */
export interface Indicator extends Condition {
  readonly row: number;
}

/** Under the condition, the column is not above 0 if `way` is 1, and not below 0 if it is -1. */
export interface Switch extends Condition {
  readonly column: number;
  readonly way: 1 | -1;
  /** A sentence on the bound that would make a row of it. */
  readonly lack: string;
}

export function countConstructs({ sets, indicators, semiContinuous }: Constructs): number {
  return sets.length + indicators.length + semiContinuous.length;
}

export function breaksSwitch(
  { binary, value, column, way }: Switch,
  values: Float64Array,
  tolerance: number,
): boolean {
  return Math.round(values[binary]) === value && way * values[column] > tolerance;
}
