import { vectorTimes } from '../../../model/sparse-matrix';
import { TOLERANCES } from '../../../model/tolerances';
import type { Cut } from '../../blocks/cut';
import { findExcludingCut } from '../../master/cut-pool';
import type { Cutting } from '../cuts/cutting';
import type { Search } from '../search';
import type { Pace } from '../time-shares';
import type { Heuristic, SearchState } from './heuristic';

/** Only this many integers move: those that cost least to move at the root. */
const MOST_MOVERS = 100;
const MOST_FACES = 200;
const SHORTEST_TENURE = 3;
const TENURE_SPREAD = 7;
const STEPS_BEFORE_RETURN = 300;
/** A turn takes this share of the run's time so far, up to a limit. */
const TURN_SHARE = 0.02;
const LONGEST_TURN_SECONDS = 0.2;
/** Below this gap the LP is near enough to integer for the tree's own dives to do better. */
const LEAST_GAP = 0.002;

/** A linear function over the movers. A wall must stay at most 0; the objective is the highest floor. */
interface Face {
  readonly isWall: boolean;
  /** Two entries for each mover: the change for a step down, and for a step up. One more is for no step. */
  readonly changes: Float64Array;
  value: number;
}

/**
 * A tabu search for better solutions, which moves one or two integers by one at each step. It
 * judges points by the cuts alone, which costs microseconds, and asks the blocks only about a point
 * that the cuts call better than the best. Where the LP is far from integer, this finds what dives miss.
 */
export class TabuWalk implements Heuristic {
  readonly pace: Pace = {
    countedIn: 'seconds',
    delay: 0.3,
    firstShare: 0.2,
    shareAfterSuccess: 0.7,
    decay: 0.75,
    leastShare: 0.04,
  };
  private movers: number[] = [];
  private readonly tabuUntil = new Int32Array(MOST_MOVERS);
  private point: Float64Array = new Float64Array(0);
  private home: Float64Array | undefined;
  private faces: Face[] = [];
  private steps = 0;
  private stepsFromHome = 0;

  constructor(
    private readonly search: Search,
    private readonly cutting: Cutting,
  ) {}

  async run({ rootReducedCosts: costs }: SearchState): Promise<number | undefined> {
    const { master, progress, incumbentPoint } = this.search;
    if (costs === undefined || incumbentPoint === undefined || progress.relativeGap < LEAST_GAP)
      return undefined;
    const started = progress.seconds;
    if (this.home === undefined) {
      this.movers = [...costs.keys()]
        .filter((column) => master.isInteger[column])
        .sort((left, right) => Math.abs(costs[left]) - Math.abs(costs[right]))
        .slice(0, MOST_MOVERS);
    }
    const seconds = Math.min(LONGEST_TURN_SECONDS, TURN_SHARE * started);
    await this.walk(() => progress.seconds - started >= seconds || progress.isClosed);
    return progress.seconds - started;
  }

  private async walk(shouldStop: () => boolean): Promise<void> {
    const { search } = this;
    while (!shouldStop()) {
      search.progress.throwIfInterrupted();
      if (search.incumbentPoint !== this.home || this.stepsFromHome++ > STEPS_BEFORE_RETURN)
        this.goHome();
      this.steps++;
      const moves = this.chooseMoves();
      if (moves === undefined) return this.goHome();

      this.shift(moves, 1);
      const estimate = this.learnHere();
      if (estimate === Infinity) {
        this.shift(moves, -1);
        continue;
      }
      for (const move of moves)
        this.tabuUntil[move >> 1] =
          this.steps + SHORTEST_TENURE + ((31 * this.steps + move) % TENURE_SPREAD);
      if (estimate >= search.progress.cutoff) continue;
      await this.cutting.atIntegerPoint(this.point.slice());
      this.learnHere();
    }
  }

  private goHome(): void {
    this.home = this.search.incumbentPoint;
    this.point = (this.home ?? this.point).slice();
    this.faces = [];
    this.stepsFromHome = 0;
    this.learnHere();
  }

  /** The one or two steps after which the objective is least. A step is 2 × mover, plus 1 if upwards. */
  private chooseMoves(): number[] | undefined {
    const { columnLower, columnUpper } = this.search.master;
    const noStep = 2 * this.movers.length;
    const allowed = [noStep];
    this.movers.forEach((column, mover) => {
      if (this.tabuUntil[mover] > this.steps) return;
      if (this.point[column] > columnLower[column]) allowed.push(2 * mover);
      if (this.point[column] < columnUpper[column]) allowed.push(2 * mover + 1);
    });

    // Most pairs are turned down by the first few faces, so a face that does so moves to the front.
    const { faces } = this;
    let least = Infinity;
    let best: number[] | undefined;
    for (let second = 1; second < allowed.length; second++) {
      for (let first = 0; first < second; first++) {
        const one = allowed[first];
        const other = allowed[second];
        if (one >> 1 === other >> 1) continue;
        let objective = -Infinity;
        let index = 0;
        for (; index < faces.length; index++) {
          const face = faces[index];
          const value = face.value + face.changes[one] + face.changes[other];
          if (face.isWall ? value > TOLERANCES.linearSolver : value >= least) break;
          if (!face.isWall && value > objective) objective = value;
        }
        if (index === faces.length)
          [least, best] = [objective, one === noStep ? [other] : [one, other]];
        else if (index > 0) [faces[index >> 1], faces[index]] = [faces[index], faces[index >> 1]];
      }
    }
    return best;
  }

  private shift(moves: readonly number[], direction: number): void {
    for (const move of moves) {
      this.point[this.movers[move >> 1]] += direction * (move & 1 ? 1 : -1);
      for (const face of this.faces) face.value += direction * face.changes[move];
    }
  }

  /** What the master's rows and the whole pool say of the point. The faces learn what they had missed. */
  private learnHere(): number {
    const { master, pool, progress } = this.search;
    const { point } = this;
    const reading = pool.readAt(point);
    const { estimates, strongest } = reading;
    const wall = master.findBrokenRow(point) ?? findExcludingCut(reading);
    if (wall !== undefined) {
      this.addFace(true, [wall], wall.constant + vectorTimes(wall.slope, point));
      return Infinity;
    }

    const estimate = estimates.reduce((sum, value) => sum + value, master.ownCost(point));
    const isKnown = this.faces.some(
      ({ isWall, value }) => !isWall && value >= estimate - progress.tolerance / 10,
    );
    if (!isKnown) this.addFace(false, strongest, estimate);
    return estimate;
  }

  private addFace(
    isWall: boolean,
    cuts: readonly (Pick<Cut, 'slope'> | undefined)[],
    value: number,
  ): void {
    const { cost } = this.search.master;
    const rates = isWall ? new Float64Array(cost.length) : cost.slice();
    for (const cut of cuts) {
      if (cut === undefined) continue;
      const { indices, values } = cut.slope;
      for (let entry = 0; entry < indices.length; entry++) rates[indices[entry]] += values[entry];
    }
    const changes = new Float64Array(2 * this.movers.length + 1);
    this.movers.forEach((column, mover) => {
      changes[2 * mover] = -rates[column];
      changes[2 * mover + 1] = rates[column];
    });
    this.faces.unshift({ isWall, changes, value });
    this.faces.length = Math.min(this.faces.length, MOST_FACES);
  }
}
