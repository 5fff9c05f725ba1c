import { type Model, sizeOf } from '../../model/model';
import { countBlockIntegers, OUTSIDE } from '../decompose';
import type { Candidate } from './candidate';
import { searchPartitions } from './search';

/** A tree copes with fewer integers, and its cuts are exact. */
const LEAST_INTEGERS = 500;
/** Blocks with integers are dear, so they must take nearly all integers and variables off the master, and each be far smaller than the model. */
const LARGEST_SHARE_IN_MASTER = 0.1;
const LARGEST_SHARE_OF_A_BLOCK = 0.3;

export function hasManyIntegers(model: Model): boolean {
  return sizeOf(model).integers >= LEAST_INTEGERS;
}

/** Partitions that leave the integers in their blocks, as the hours of a plant or the choices within a scenario. The quickest comes first. */
export function searchIntegerBlocks(model: Model): Candidate[] {
  if (!hasManyIntegers(model)) return [];
  const { integers } = sizeOf(model);
  return searchPartitions(model, new Int32Array(model.cost.length).fill(OUTSIDE)).filter(
    ({ decomposition, largestShare }) =>
      largestShare <= LARGEST_SHARE_OF_A_BLOCK &&
      decomposition.master.columns.length <= LARGEST_SHARE_IN_MASTER * model.cost.length &&
      countBlockIntegers({ model, decomposition }) >= (1 - LARGEST_SHARE_IN_MASTER) * integers,
  );
}
