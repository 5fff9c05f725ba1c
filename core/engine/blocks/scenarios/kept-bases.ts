import type { Places } from '../../lp/simplex/basis';
import type { Subproblem } from '../subproblem';

/** New factors cost about as much as this many pivots. */
const PIVOTS_WORTH_A_BASIS = 3;
const SOLVES_TO_JUDGE = 4;
const MOST_BYTES = 200e6;
/** What an array costs beyond its entries. */
const BYTES_AN_ARRAY = 200;

/** Each scenario's last basis, where that saves more than starting from the scenario before it. */
export class KeptBases {
  private readonly bases = new Map<number, Places>();
  private isWorthIt = false;
  private bytes = 0;
  private solves = 0;
  private pivots = 0;
  private pivotsBefore = 0;

  /** Call before each solve. */
  restore(scenario: number, subproblem: Subproblem): void {
    this.pivotsBefore = subproblem.pivots;
    const basis = this.isWorthIt ? this.bases.get(scenario) : undefined;
    if (basis !== undefined) subproblem.startFrom(basis);
  }

  /** Call after each solve. */
  keep(scenario: number, subproblem: Subproblem): void {
    const { pivots } = subproblem;
    if (!this.isWorthIt) return this.judge(pivots < Infinity ? pivots - this.pivotsBefore : pivots);
    const { places } = subproblem;
    if (places === undefined) return;
    const basis = this.bases.get(scenario);
    if (basis?.length === places.length) basis.set(places);
    else if ((this.bytes += places.length + BYTES_AN_ARRAY) <= MOST_BYTES)
      this.bases.set(scenario, places.slice());
  }

  /** The very first solve is cold, and says nothing. */
  private judge(pivots: number): void {
    if (this.solves++ > 0) this.pivots += pivots;
    this.isWorthIt = this.pivots > PIVOTS_WORTH_A_BASIS * (this.solves + SOLVES_TO_JUDGE);
  }
}
