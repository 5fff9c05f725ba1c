import { productError, sumError } from './accurate-sum';

// Arithmetic that is rounded one way, so that a step which changes a model or a cut can only relax it. JavaScript rounds
// to nearest, so each function finds the sign of that error, and moves by one digit if need be. An exact result stays as it is.

/** Just over half of the last digit: adding this share of a double gives the next one (Rump and others 2009). */
const STEP = (Number.EPSILON / 2) * (1 + Number.EPSILON);

export function sumUp(left: number, right: number): number {
  const sum = left + right;
  return sumError(left, right, sum) > 0 ? sum + STEP * Math.abs(sum) : sum;
}

export function productUp(left: number, right: number): number {
  const product = left * right;
  return productError(left, right, product) > 0 ? product + STEP * Math.abs(product) : product;
}

export function quotientUp(dividend: number, divisor: number): number {
  const quotient = dividend / divisor;
  const back = quotient * divisor;
  const remainder = dividend - back - productError(quotient, divisor, back);
  return remainder * Math.sign(divisor) > 0 ? quotient + STEP * Math.abs(quotient) : quotient;
}

export function sumDown(left: number, right: number): number {
  return 0 - sumUp(-left, -right);
}

export function quotientDown(dividend: number, divisor: number): number {
  return 0 - quotientUp(-dividend, divisor);
}

/** A sum of products that is never below the true one, and above it only in its last digit, however much cancels. */
export class UpperSum {
  private head = 0;
  private tail = 0;

  get value(): number {
    return Number.isFinite(this.head) ? sumUp(this.head, this.tail) : this.head;
  }

  add(left: number, right = 1): this {
    const product = left * right;
    const sum = this.head + product;
    const error = sumUp(productError(left, right, product), sumError(this.head, product, sum));
    this.tail = sumUp(this.tail, error);
    this.head = sum;
    return this;
  }

  /**
   * For numbers from a file. A decimal such as 0.1 is read with an error of up to half its last digit, which
   * is all that is left where 0.1 + 0.2 - 0.3 cancels. So this adds the most that the written product can be.
   */
  addWritten(left: number, right = 1): this {
    const decimals = Number(!Number.isSafeInteger(left)) + Number(!Number.isSafeInteger(right));
    this.add(left, right);
    return decimals > 0 && Number.isFinite(this.head)
      ? this.add(decimals * STEP, Math.abs(left * right))
      : this;
  }
}
