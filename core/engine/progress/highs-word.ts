import { TOLERANCES } from '../../model/tolerances';

/**
 * The bound that HiGHS's integer search claims. It comes with no multipliers, so it cannot be
 * checked. It steers the run, but is kept apart from the bound that we have proven.
 */
export class HighsWord {
  /** Infinite if HiGHS calls the model infeasible. */
  bound = -Infinity;
  /** The numbers are risky, or HiGHS has slipped on them, so our own tree must confirm its word. */
  isInDoubt = false;
  /** A checked solution has been better than HiGHS said was possible. Nothing that it says after that counts. */
  isRefuted = false;
  /** While our own tree confirms the word, it does not end the run. */
  isSetAside = false;
  /** The run ends on the word, although it is in doubt. */
  isUnconfirmed = false;
  private shown = -Infinity;
  /** What HiGHS said before there was a reason for doubt. It outlasts a refutation of its later word. */
  private beforeDoubt = -Infinity;
  private heldUntil = 0;

  constructor(
    private readonly seconds: () => number,
    /** How long the word is kept from the views once it is in doubt. */
    private readonly secondsHeldBack: number,
  ) {}

  /** What the views may show, under HiGHS's name. */
  get shownBound(): number {
    if (this.seconds() >= this.heldUntil && Number.isFinite(this.bound)) this.shown = this.bound;
    return this.shown;
  }

  hear(bound: number): void {
    if (!this.isRefuted && bound > this.bound) this.bound = bound;
  }

  doubt(): void {
    if (this.isInDoubt) return;
    this.beforeDoubt = this.shownBound;
    this.heldUntil = this.seconds() + this.secondsHeldBack;
    this.isInDoubt = true;
  }

  /** Returns true if a solution with this objective has just refuted the word. */
  weighAgainst(objective: number): boolean {
    const limit = objective + TOLERANCES.roundingGap * Math.max(1, Math.abs(objective));
    const isContradicted = Math.max(this.bound, this.shown) > limit;
    if (isContradicted) {
      this.isRefuted = true;
      this.bound = -Infinity;
      this.shown = this.beforeDoubt > limit ? -Infinity : this.beforeDoubt;
    }
    this.bound = Math.min(this.bound, objective);
    this.shown = Math.min(this.shown, objective);
    return isContradicted;
  }

  setAside(): void {
    this.isSetAside = true;
    this.heldUntil = Infinity;
  }

  /** Our own tree could neither confirm the word nor refute it. */
  accept(): void {
    this.isUnconfirmed = true;
    this.isSetAside = false;
    this.heldUntil = 0;
  }

  /** The result no longer needs it. */
  forget(): void {
    this.bound = this.shown = -Infinity;
    this.isSetAside = false;
  }
}
