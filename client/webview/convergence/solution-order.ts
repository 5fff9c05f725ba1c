import { numbersBelow } from '../../../core/model/submodel';
import { denoised } from '../../../core/run/format-values';

export interface SolutionQuery {
  /** Words that a name must all hold, in any letter case. */
  readonly search: string;
  readonly isNonzerosOnly: boolean;
  /** In the model's order if absent. */
  readonly sort?: { readonly by: 'name' | 'value' | 'other'; readonly isDescending: boolean };
}

/** Up to this many names, numbers within them sort by value, which is ten times slower. */
const MOST_NATURALLY_SORTED = 50_000;

const SLICE_MILLISECONDS = 25;

type Compare = (left: number, right: number) => number;

/** Answers queries on a solution. Each order is worked out once, so that typing a search costs one pass. */
export class SolutionOrder {
  private readonly orders = new Map<string | undefined, Promise<Int32Array>>();
  private lowerCaseNames: string[] | undefined;

  constructor(
    private readonly names: readonly string[],
    private readonly values: Float64Array,
    private readonly others?: Float64Array,
  ) {}

  /** The numbers of the variables to show. */
  async find({ search, isNonzerosOnly, sort }: SolutionQuery): Promise<Int32Array> {
    const order = await this.sorted(sort?.by);
    const words = search
      .toLowerCase()
      .split(/\s+/)
      .filter((word) => word !== '');
    const names =
      words.length > 0
        ? (this.lowerCaseNames ??= this.names.map((name) => name.toLowerCase()))
        : [];
    const isWanted = new Uint8Array(this.values.length);
    for (let column = 0; column < isWanted.length; column++)
      isWanted[column] = Number(
        (!isNonzerosOnly || denoised(this.values[column]) !== 0) &&
          words.every((word) => names[column].includes(word)),
      );
    const found = order.filter((column) => isWanted[column] === 1);
    return sort?.isDescending ? found.reverse() : found;
  }

  private sorted(by: 'name' | 'value' | 'other' | undefined): Promise<Int32Array> {
    const { names } = this;
    const values = (by === 'other' && this.others) || this.values;
    const collator =
      names.length <= MOST_NATURALLY_SORTED
        ? new Intl.Collator(undefined, { numeric: true })
        : undefined;
    const byName: Compare = (left, right) =>
      collator?.compare(names[left], names[right]) ?? (names[left] < names[right] ? -1 : 1);
    const byValue: Compare = (left, right) => values[left] - values[right];
    const order =
      this.orders.get(by) ?? sortInSlices(values.length, by && (by === 'name' ? byName : byValue));
    this.orders.set(by, order);
    return order;
  }
}

/** A merge sort that lets the page draw now and then: sorting a million names at once would freeze it for seconds. */
async function sortInSlices(count: number, compare: Compare | undefined): Promise<Int32Array> {
  let from = numbersBelow(count);
  let to = new Int32Array(count);
  let pauseAt = performance.now() + SLICE_MILLISECONDS;
  for (let width = 1; compare && width < count; width *= 2, [from, to] = [to, from]) {
    for (let at = 0, left = 0, middle = 0, right = 0, end = 0; at < count; at++) {
      if (at === end) {
        left = at;
        right = middle = Math.min(count, at + width);
        end = Math.min(count, middle + width);
      }
      to[at] =
        right === end || (left < middle && compare(from[left], from[right]) <= 0)
          ? from[left++]
          : from[right++];
      if (at % 4096 !== 0 || performance.now() < pauseAt) continue;
      await new Promise((resolve) => setTimeout(resolve));
      pauseAt = performance.now() + SLICE_MILLISECONDS;
    }
  }
  return from;
}
