import { Int32List } from '../model/growing-arrays';
import { type Describe, quote, relatedTo, type Span } from './diagnostics';
import { replacement } from './edits';
import { checkNameCount } from './name-limit';
import { likelyName, MOST_COMPARISONS } from './spelling';

/** Where each row or column is first named in the text. */
export interface NamePositions {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/**
 * Numbers the names in a text. It is keyed by spans of that text, so that looking up the millions
 * of mentions in a large file makes no strings.
 */
export class NameTable {
  private readonly starts = new Int32List();
  private readonly ends = new Int32List();
  /** Open addressing. Each slot is a pair: a hash, and the name's number plus one (0 is empty). */
  private slots = new Int32Array(2 * 64);
  private comparisons = 0;

  constructor(private readonly text: string) {}

  get size(): number {
    return this.starts.length;
  }

  /** The number of the name, or -1. */
  find(start: number, end: number): number {
    return this.slots[this.slotOf(start, end, this.hashOf(start, end)) + 1] - 1;
  }

  /** The number of the name; a new name gets the next one. */
  intern(start: number, end: number): number {
    const hash = this.hashOf(start, end);
    const slot = this.slotOf(start, end, hash);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    this.starts.push(start);
    this.ends.push(end);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.size;
    if (4 * this.size > this.slots.length) this.grow();
    return this.size - 1;
  }

  matches(index: number, start: number, end: number): boolean {
    const { text } = this;
    const known = this.starts.items[index];
    if (this.ends.items[index] - known !== end - start) return false;
    // Generated names differ at their ends.
    for (let offset = end - start - 1; offset >= 0; offset--) {
      if (text.charCodeAt(known + offset) !== text.charCodeAt(start + offset)) return false;
    }
    return true;
  }

  spanOf(index: number): Span {
    return { start: this.starts.items[index], end: this.ends.items[index] };
  }

  nameOf(index: number): string {
    return this.text.slice(this.starts.items[index], this.ends.items[index]);
  }

  positions(): NamePositions {
    return { starts: this.starts.toArray(), ends: this.ends.toArray() };
  }

  /** "Did you mean ...?" for the name at `span`, among the known names that `isCandidate` accepts. */
  guess(span: Span, isCandidate: (index: number) => boolean = () => true): ReturnType<Describe> {
    if ((this.comparisons += this.size) > MOST_COMPARISONS) return {};
    const candidates = new Map<string, number>();
    for (let index = 0; index < this.size; index++)
      if (isCandidate(index)) candidates.set(this.nameOf(index), index);
    const name = likelyName(this.text.slice(span.start, span.end), [...candidates.keys()]);
    if (name === undefined) return {};
    return {
      question: `Did you mean ${quote(name)}?`,
      fixes: [replacement(span, name)],
      ...relatedTo('A name like it.', this.spanOf(candidates.get(name) as number)),
    };
  }

  /** FNV-1a, with the high bits folded down because slots are chosen by the low ones. */
  private hashOf(start: number, end: number): number {
    const { text } = this;
    let hash = 0x811c9dc5 | 0;
    for (let offset = start; offset < end; offset++) {
      hash = Math.imul(hash ^ text.charCodeAt(offset), 0x01000193);
    }
    return hash ^ (hash >>> 15);
  }

  private slotOf(start: number, end: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0) {
      if (slots[slot] === hash && this.matches(slots[slot + 1] - 1, start, end)) break;
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private grow(): void {
    checkNameCount(this.size);
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

export function namesAt(text: string, positions: NamePositions): string[] {
  checkNameCount(positions.starts.length);
  const names = new Array<string>(positions.starts.length);
  for (let index = 0; index < names.length; index++) {
    names[index] = text.slice(positions.starts[index], positions.ends[index]);
  }
  return names;
}
