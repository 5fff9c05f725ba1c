/** Exponential backoff: after a turn that did not pay, one is passed over, and about twice as many the next time. */
export class Backoff {
  private pause = 0;
  private passedOver = 0;

  constructor(private readonly longestPause: number) {}

  claimTurn(): boolean {
    return this.passedOver++ >= this.pause;
  }

  endTurn(hasPaid: boolean): void {
    this.pause = hasPaid ? 0 : Math.min(this.longestPause, 2 * this.pause + 1);
    this.passedOver = 0;
  }
}
