import { type Law, LAWS } from './laws';

/** A draw from [0, 1) that depends on its three keys alone, so every thread sees the same sample. */
export function uniform(seed: number, scenario: number, factor: number): number {
  return (scramble(scramble(scramble(seed) + scenario) ^ scramble(~factor)) >>> 0) / 2 ** 32;
}

/** The same for a continuous distribution, which may need many. */
export function drawFrom(
  { name, first, second }: Law,
  seed: number,
  scenario: number,
  factor: number,
): number {
  const own = scramble(seed) ^ scramble(~factor);
  let count = 0;
  return LAWS[name].draw(() => uniform(own, scenario, count++), first, second);
}

/** Every bit of the input changes about half the bits of the output. */
function scramble(value: number): number {
  value = Math.imul((value += 0x9e3779b9) ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}
