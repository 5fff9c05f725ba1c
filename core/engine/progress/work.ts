import type { IterationEvent } from '../../run/events';

type Amounts = Pick<
  IterationEvent,
  'optimalityCuts' | 'feasibilityCuts' | 'integerCuts' | 'masterSeconds' | 'blockSeconds'
>;

/** The cuts and the time of a run, in total and since its last iteration. */
export class Work implements Amounts {
  optimalityCuts = 0;
  feasibilityCuts = 0;
  integerCuts = 0;
  masterSeconds = 0;
  blockSeconds = 0;
  private before: Required<Amounts> = { ...this };

  constructor(public lastIterationAt: number) {}

  /** Gives the work of the iteration that ends now. All time that is not the blocks' is the master's. */
  endIteration(seconds: number): Amounts {
    const { before } = this;
    const blockSeconds = this.blockSeconds - before.blockSeconds;
    const masterSeconds = Math.max(0, seconds - this.lastIterationAt - blockSeconds);
    this.masterSeconds += masterSeconds;
    this.lastIterationAt = seconds;
    const integerCuts = this.integerCuts - before.integerCuts;
    this.before = {
      optimalityCuts: this.optimalityCuts,
      feasibilityCuts: this.feasibilityCuts,
      integerCuts: this.integerCuts,
      masterSeconds: this.masterSeconds,
      blockSeconds: this.blockSeconds,
    };
    return {
      optimalityCuts: this.optimalityCuts - before.optimalityCuts,
      feasibilityCuts: this.feasibilityCuts - before.feasibilityCuts,
      ...(integerCuts > 0 && { integerCuts }),
      masterSeconds,
      blockSeconds,
    };
  }
}
