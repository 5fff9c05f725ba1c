import { decompose, type SplitModel } from '../../core/decomposition/decompose';
import { searchPartitions } from '../../core/decomposition/find/search';
import { MASTER } from '../../core/model/parts';
import { chainedModel } from './chained-models';
import { integerBlockModel } from './integer-block-models';
import type { ModelDraft } from './model-draft';
import { Random } from './random';
import { realisticModel } from './realistic-models';

/** In turn: a chain with budgets, a model with hard numbers, and blocks with integers. `split` follows edits of the draft's numbers. */
export function splitModel(seed: number): { draft: ModelDraft; split: () => SplitModel } {
  const own = Math.floor(seed / 3);
  if (seed % 3 === 0) {
    const { draft } = chainedModel(own);
    const model = draft.toModel();
    const { decomposition = decompose(model) } =
      new Random(own).pick(searchPartitions(model)) ?? {};
    return { draft, split: () => ({ model: draft.toModel(), decomposition }) };
  }
  const withAssignment = (draft: ModelDraft, assignment: Int32Array) => ({
    draft,
    split: () => ({
      model: draft.toModel(),
      decomposition: decompose(draft.toModel(), assignment),
    }),
  });
  if (seed % 3 === 2) {
    const { draft, assignment } = integerBlockModel(own);
    return withAssignment(draft, assignment);
  }
  const { draft, master } = realisticModel(own);
  return withAssignment(
    draft,
    Int32Array.from(draft.columns, (_, column) => (master.includes(column) ? MASTER : -1)),
  );
}
