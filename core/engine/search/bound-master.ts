import { withMoreRows } from '../../model/model';
import { TOLERANCES } from '../../model/tolerances';
import { findDescentDirection, UNKNOWN_DESCENT } from '../lp/descent-direction';
import type { PooledCut } from '../master/cut-pool';
import { asRows } from '../master/formulation';
import type { Sample } from '../master/relaxed-master';
import { numericalFailure } from '../progress/ending';
import type { Search } from './search';

/**
 * Adds cuts until the master's objective is bounded below, so that no method has to guess a bound
 * or meet an unbounded master. Returns false if the model's own objective falls without end. With a sample, all that
 * is said of the sample's master.
 */
export async function boundMaster(
  search: Search,
  sample: Sample = { blocks: search.allBlocks, costShare: 1 },
): Promise<boolean> {
  const { master, progress, pool } = search;
  if (!(await limitEstimates(search, sample.blocks))) return false;

  const program = master.program(master.estimateLower, sample.costShare);
  program.cost.fill(0, master.size);
  for (const block of sample.blocks) program.cost[master.size + block] = 1;

  const triedDirections = new Set<string>();
  for (;;) {
    const rows = pool.cuts
      .filter(({ isPermanent }) => isPermanent)
      .map((cut) => master.cutRow(cut));
    const direction = findDescentDirection(
      search.highs,
      withMoreRows(program, asRows(rows)),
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
    const answers = await search.evaluateDirection(direction, sample.blocks);
    progress.endIteration('ray');
    const rates = [
      ...direction.map((step, column) => step * sample.costShare * master.cost[column]),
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

/** Gives each α a bound, or a cut that stays. Returns false if a block is unbounded, and then it is so wherever it is feasible. */
async function limitEstimates(search: Search, blocks: readonly number[]): Promise<boolean> {
  const { master, pool } = search;
  const latest = new Map<number, PooledCut>();
  for (const cut of pool.cuts)
    if (cut.kind === 'optimality' && !latest.get(cut.block)?.isPermanent)
      latest.set(cut.block, cut);
  const unlimited = blocks.filter(
    (block) => master.estimateLower[block] === -Infinity && !latest.get(block)?.isPermanent,
  );
  pool.addLimiting(unlimited.flatMap((block) => latest.get(block) ?? []));

  // Along the zero direction a block is feasible, and its duals there give a first cut.
  const answers = await search.evaluateDirection(
    new Float64Array(master.size),
    unlimited.filter((block) => !latest.has(block)),
  );
  return answers.every(({ status }) => status !== 'unbounded');
}
