import type { Progress } from '../../progress/progress';
import { type Pace, Turns } from '../time-shares';

/** A way to look for better solutions. It proves nothing, and offers what it finds through `Search`. */
export interface Heuristic {
  readonly pace: Pace;
  /** Gives the effort that it spent, counted as its pace says; nothing if it has nothing to work on yet. */
  run(state: SearchState): Promise<number | undefined>;
}

export interface SearchState {
  /** The rounds of the root phase, or the nodes of the tree. */
  readonly steps: number;
  /** The latest fractional solution of the master's LP. */
  readonly point: Float64Array | undefined;
  readonly rootReducedCosts?: Float64Array;
}

/** Gives each heuristic its turns. */
export class Heuristics {
  private readonly turns: Turns[];

  constructor(
    private readonly progress: Progress,
    private readonly heuristics: readonly Heuristic[],
  ) {
    this.turns = heuristics.map(({ pace }) => new Turns(pace, this.now(pace, 0)));
  }

  async runThoseDue(state: SearchState): Promise<void> {
    for (const [index, heuristic] of this.heuristics.entries()) {
      const turns = this.turns[index];
      if (!turns.isDue(this.now(heuristic.pace, state.steps))) continue;
      const { best } = this.progress;
      const effort = await heuristic.run(state);
      if (effort !== undefined)
        turns.endTurn(this.now(heuristic.pace, state.steps), effort, this.progress.best < best);
    }
  }

  private now({ countedIn }: Pace, steps: number): number {
    return countedIn === 'steps' ? steps : this.progress.seconds;
  }
}
