import { indicesWhere } from '../../model/submodel';
import type { GroupCut } from './estimate-groups';

/** A cut leaves the LP after this many solves in which it was slack. It stays in the pool. */
const OLDEST_AGE = 3;

/** The cuts in the relaxed master's LP, in the order of its rows, which follow its own. */
export class ActiveCuts {
  cuts: GroupCut[] = [];
  /** A permanent cut does not age. */
  private ages: number[] = [];
  private readonly rowsByKey = new Map<string, number>();
  private solvesSinceCleaning = 0;

  constructor(
    private readonly firstRow: number,
    permanent: readonly GroupCut[],
  ) {
    this.add(permanent);
    this.ages.fill(-Infinity);
  }

  get isCleaningDue(): boolean {
    return this.solvesSinceCleaning >= OLDEST_AGE;
  }

  rowOf({ key }: GroupCut): number | undefined {
    return this.rowsByKey.get(key);
  }

  /** Gives those that are new, for the LP to add. */
  add(cuts: readonly GroupCut[]): GroupCut[] {
    const fresh = cuts.filter(({ key }) => !this.rowsByKey.has(key));
    for (const cut of fresh) {
      this.rowsByKey.set(cut.key, this.firstRow + this.cuts.length);
      this.cuts.push(cut);
      this.ages.push(0);
    }
    return fresh;
  }

  /** Call after each solve. */
  age(isTight: (row: number) => boolean): void {
    const { ages, firstRow } = this;
    this.solvesSinceCleaning++;
    for (let index = 0; index < ages.length; index++)
      ages[index] = isTight(firstRow + index) ? Math.min(ages[index], 0) : ages[index] + 1;
  }

  /** Drops the old cuts, and gives the LP's rows that stay. */
  clean(): Int32Array {
    const { cuts, ages, firstRow } = this;
    const kept = indicesWhere(
      firstRow + cuts.length,
      (row) => row < firstRow || ages[row - firstRow] < OLDEST_AGE,
    );
    this.cuts = cuts.filter((_, index) => ages[index] < OLDEST_AGE);
    this.ages = ages.filter((age) => age < OLDEST_AGE);
    this.rowsByKey.clear();
    this.cuts.forEach(({ key }, index) => this.rowsByKey.set(key, firstRow + index));
    this.solvesSinceCleaning = 0;
    return kept;
  }
}
