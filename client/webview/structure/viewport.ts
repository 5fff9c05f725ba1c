/** At the deepest zoom this many rows or columns are in view. */
const FEWEST_CELLS = 6;

/** The stretch of the rows, or of the columns, that is in view. */
export class Viewport {
  start = 0;
  length = 1;
  private size = 1;

  get isWhole(): boolean {
    return this.length >= this.size;
  }

  /** Keeps a zoom across an edit. */
  resize(size: number): void {
    const { isWhole } = this;
    this.size = Math.max(1, size);
    this.show(this.start, isWhole ? Infinity : this.length);
  }

  show(start: number, length: number): void {
    this.length = Math.min(this.size, Math.max(FEWEST_CELLS, length));
    this.start = Math.min(this.size - this.length, Math.max(0, start));
  }

  /** What is at `share` of the view stays there. */
  zoom(factor: number, share: number): void {
    const fixed = this.at(share);
    this.show(this.start, this.length / factor);
    this.show(fixed - share * this.length, this.length);
  }

  pan(share: number): void {
    this.show(this.at(share), this.length);
  }

  at(share: number): number {
    return this.start + share * this.length;
  }
}
