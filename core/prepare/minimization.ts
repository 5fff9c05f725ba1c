import { type Model, wholeBounds } from '../model/model';

/** The model as the methods want it: a minimisation, with whole bounds on its integers. */
export function asMinimization(model: Model): Model {
  const sign = model.sense === 'maximize' ? -1 : 1;
  return {
    ...model,
    sense: 'minimize',
    cost: sign > 0 ? model.cost : model.cost.map((cost) => -cost),
    objectiveConstant: sign * model.objectiveConstant,
    ...wholeBounds(model),
  };
}

export function withoutObjective(problem: Model): Model {
  return { ...problem, cost: new Float64Array(problem.cost.length), objectiveConstant: 0 };
}
