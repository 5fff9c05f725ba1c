import type { SparseMatrix } from './sparse-matrix';

/** 2²⁷ + 1, which splits a double into two halves whose products are exact. */
const SPLITTER = 134217729;

/**
 * A sum of products that is as accurate as if it were computed with twice the digits (Dot2: Ogita,
 * Rump and Oishi 2005). A big-M that cancels then takes no small term with it.
 */
export class AccurateSum {
  /** The sum of the sizes of the terms. */
  magnitude = 0;
  private head = 0;
  private tail = 0;

  get value(): number {
    return Number.isFinite(this.tail) ? this.head + this.tail : this.head;
  }

  add(left: number, right = 1): this {
    const product = left * right;
    const sum = this.head + product;
    this.tail += sumError(this.head, product, sum) + productError(left, right, product);
    this.head = sum;
    this.magnitude += Math.abs(product);
    return this;
  }

  /** Adds one line of a matrix times a point. */
  addLine({ starts, indices, values }: SparseMatrix, line: number, point: Float64Array): this {
    for (let entry = starts[line]; entry < starts[line + 1]; entry++) {
      const coordinate = point[indices[entry]];
      if (coordinate !== 0) this.add(values[entry], coordinate);
    }
    return this;
  }

  /** side - value, rounded only once. */
  distanceTo(side: number): number {
    return side - this.head - this.tail;
  }

  clear(): this {
    this.head = this.tail = this.magnitude = 0;
    return this;
  }
}

/** left + right - sum, exactly (Knuth's TwoSum). */
export function sumError(left: number, right: number, sum: number): number {
  const taken = sum - left;
  return left - (sum - taken) + (right - taken);
}

/** left × right - product, exactly (Dekker's TwoProduct). */
export function productError(left: number, right: number, product: number): number {
  const leftHigh = SPLITTER * left - (SPLITTER * left - left);
  const rightHigh = SPLITTER * right - (SPLITTER * right - right);
  const leftLow = left - leftHigh;
  const rightLow = right - rightHigh;
  return (
    leftLow * rightLow -
    (product - leftHigh * rightHigh - leftLow * rightHigh - leftHigh * rightLow)
  );
}
