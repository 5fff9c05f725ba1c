import { withMoreRows } from '../../model/model';
import { TOLERANCES } from '../../model/tolerances';
import { findDescentDirection, UNKNOWN_DESCENT } from '../lp/descent-direction';
import { asRows } from '../master/formulation';
import { numericalFailure } from '../progress/ending';
import type { Search } from './search';

/**
 * Adds cuts until the master's objective is bounded below, so that no method has to guess a bound
 * or meet an unbounded master. Returns false if the model's own objective falls without end.
 */
export async function boundMaster(search: Search): Promise<boolean> {
  const { master, progress } = search;

  // Along the zero direction a block is feasible. Its duals there give a first cut on its α, unless
  // it is unbounded, and then it is so wherever it is feasible.
  const unlimited = search.allBlocks.filter((block) => master.estimateLower[block] === -Infinity);
  const firstAnswers = await search.evaluateDirection(new Float64Array(master.size), unlimited);
  if (firstAnswers.some(({ status }) => status === 'unbounded')) return false;

  const triedDirections = new Set<string>();
  for (;;) {
    const direction = findDescentDirection(
      search.highs,
      withMoreRows(master.program(), asRows(search.pool.cuts.map((cut) => master.cutRow(cut)))),
      master.size,
    );
    if (direction === 'none') return true;
    if (direction === 'unknown') throw numericalFailure(UNKNOWN_DESCENT);
    if (triedDirections.has(direction.join()))
      throw numericalFailure('The cuts could not bound the master.');
    triedDirections.add(direction.join());

    // The model's objective changes along the direction r at the rate c r + Σ w(r). Where that is
    // not negative, or a block cannot follow, the blocks' cuts close the direction off.
    progress.beginIteration();
    const answers = await search.evaluateDirection(direction, search.allBlocks);
    progress.endIteration('ray');
    const rates = [
      ...direction.map((step, column) => step * master.cost[column]),
      ...answers.map(({ value }) => value),
    ];
    const rate = rates.reduce((sum, term) => sum + term, 0);
    const magnitude = rates.reduce((sum, term) => sum + Math.abs(term), 0);
    if (
      rate <
      -Math.max(TOLERANCES.descent * magnitude, TOLERANCES.strictSolver * master.objectiveScale)
    )
      return false;
  }
}
