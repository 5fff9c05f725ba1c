import { denoised } from '../../../core/run/format-values';

export interface SolutionQuery {
  /** Words that a name must all hold, in any letter case. */
  readonly search: string;
  readonly isNonzerosOnly: boolean;
  /** In the model's order if absent. */
  readonly sort?: { readonly by: 'name' | 'value'; readonly isDescending: boolean };
}

/** Up to this many names, numbers within them sort by value, which is ten times slower. */
const MOST_NATURALLY_SORTED = 50_000;

/** Answers queries on a solution. Each order is worked out once, so that typing a search costs one pass. */
export class SolutionOrder {
  private readonly orders = new Map<string, Int32Array>();
  private lowerCaseNames: string[] | undefined;

  constructor(
    private readonly names: readonly string[],
    private readonly values: Float64Array,
  ) {}

  /** The numbers of the variables to show. */
  find({ search, isNonzerosOnly, sort }: SolutionQuery): Int32Array {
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
    const found = this.sorted(sort?.by).filter((column) => isWanted[column] === 1);
    return sort?.isDescending ? found.reverse() : found;
  }

  private sorted(by: 'name' | 'value' | undefined): Int32Array {
    const { names, values } = this;
    let order = this.orders.get(by ?? '');
    if (order !== undefined) return order;
    order = new Int32Array(values.length).map((_, column) => column);
    const collator =
      names.length <= MOST_NATURALLY_SORTED
        ? new Intl.Collator(undefined, { numeric: true })
        : undefined;
    if (by === 'value') order.sort((left, right) => values[left] - values[right]);
    if (by === 'name')
      order.sort(
        (left, right) =>
          collator?.compare(names[left], names[right]) ?? (names[left] < names[right] ? -1 : 1),
      );
    this.orders.set(by ?? '', order);
    return order;
  }
}
