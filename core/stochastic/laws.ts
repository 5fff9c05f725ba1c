import { randomBeta, randomGamma, randomLogNormal, randomNormal } from 'd3-random';

/** A continuous distribution, with its two parameters in the order of a stoch file. */
export interface Law {
  readonly name: keyof typeof LAWS;
  readonly first: number;
  readonly second: number;
}

interface Family {
  /** As a message calls the two parameters. */
  readonly parameters: readonly [string, string];
  readonly rule: string;
  readonly allows: (first: number, second: number) => boolean;
  readonly mean: (first: number, second: number) => number;
  /** `source` gives draws from [0, 1). */
  readonly draw: (source: () => number, first: number, second: number) => number;
}

export const LAWS = {
  UNIFORM: {
    parameters: ['the least value', 'the greatest'],
    rule: 'The greatest value cannot be below the least.',
    allows: (least, greatest) => least <= greatest,
    mean: (least, greatest) => (least + greatest) / 2,
    draw: (source, least, greatest) => least + (greatest - least) * source(),
  },
  NORMAL: {
    parameters: ['the mean', 'the variance'],
    rule: 'A variance cannot be negative.',
    allows: (_, variance) => variance >= 0,
    mean: (mean) => mean,
    draw: (source, mean, variance) => randomNormal.source(source)(mean, Math.sqrt(variance))(),
  },
  LOGNORM: {
    parameters: ['the mean of the logarithm', 'its variance'],
    rule: 'A variance cannot be negative.',
    allows: (_, variance) => variance >= 0,
    mean: (mean, variance) => Math.exp(mean + variance / 2),
    draw: (source, mean, variance) => randomLogNormal.source(source)(mean, Math.sqrt(variance))(),
  },
  GAMMA: {
    parameters: ['the scale', 'the shape'],
    rule: 'The scale and the shape must be above 0.',
    allows: (scale, shape) => scale > 0 && shape > 0,
    mean: (scale, shape) => scale * shape,
    draw: (source, scale, shape) => randomGamma.source(source)(shape, scale)(),
  },
  BETA: {
    parameters: ['the first shape', 'the second'],
    rule: 'Both shapes must be above 0.',
    allows: (alpha, beta) => alpha > 0 && beta > 0,
    mean: (alpha, beta) => alpha / (alpha + beta),
    draw: (source, alpha, beta) => randomBeta.source(source)(alpha, beta)(),
  },
} as const satisfies Record<string, Family>;

export function isLawName(word: string): word is Law['name'] {
  return Object.hasOwn(LAWS, word);
}
