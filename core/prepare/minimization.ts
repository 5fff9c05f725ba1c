import { integerBounds, type Model } from '../model/model';

/** The model as the methods want it: a minimisation, with its integers' bounds rounded inwards. */
export function asMinimization(model: Model): Model {
  const sign = model.sense === 'maximize' ? -1 : 1;
  return {
    ...model,
    sense: 'minimize',
    cost: sign > 0 ? model.cost : model.cost.map((cost) => -cost),
    objectiveConstant: sign * model.objectiveConstant,
    ...integerBounds(model),
  };
}

export function withoutObjective(problem: Model): Model {
  return { ...problem, cost: new Float64Array(problem.cost.length), objectiveConstant: 0 };
}
