import { countOf, formatCount } from '../../formats/counts';
import { pick } from '../../model/sparse-matrix';
import type { Assessment } from '../../run/study';
import { isMultiStage } from '../../stochastic/two-stage';
import { coreWith } from '../../stochastic/variants';
import { findIntervals } from './intervals';
import { scenariosOfStudy, spreadOfPlan, spreadWithForesight } from './spread';
import { signOf, solveAllScenarios, solveAlone, type Study, StudyError } from './study';

/**
 * What the uncertainty is worth (Birge and Louveaux 2011, chapter 4). For a minimisation with the optimum RP,
 *
 *   EVPI = RP - WS,   VSS = EEV - RP,
 *
 * where WS is the expected optimum with the scenario known, and EEV the expected cost of the mean-value problem's first stage.
 */
export async function assess(study: Study): Promise<Assessment> {
  const { stochastic, notice } = study;
  const sign = signOf(study);
  const notes: string[] = [];
  notice('Solving the stochastic model.');
  const whole = await solveAllScenarios(study, 'The stochastic model');
  if (!Number.isFinite(whole.cost))
    throw new StudyError(
      `The model is ${whole.cost > 0 ? 'infeasible' : 'unbounded'}, so there is nothing to assess.`,
      true,
    );

  notice('Solving each scenario as if it were known.');
  const knowing = await spreadWithForesight(study, whole.cost);
  if (knowing.expected === Infinity)
    throw new StudyError(
      'A scenario by itself was found infeasible, though the model has a solution. Its numbers are too hard.',
    );
  if (knowing.expected === -Infinity)
    notes.push(
      'Some scenario is unbounded once it is known, so perfect information is worth any price.',
    );

  notice('Solving the mean-value problem, and trying its plan in each scenario.');
  const mean = await tryMeanValuePlan(study, whole.cost, notes);

  const { sample = null } = scenariosOfStudy(study);
  const plan = whole.values.slice(0, stochastic.firstStage.columns.length);
  const finite = (value: number): number | null => (Number.isFinite(value) ? value + 0 : null);
  return {
    kind: 'assessment',
    sample,
    objective: sign * whole.cost + 0,
    waitAndSee: finite(sign * knowing.expected),
    meanValue: finite(sign * mean.cost),
    meanValuePlan: finite(sign * mean.expected),
    evpi: finite(Math.max(0, whole.cost - knowing.expected)),
    vss: finite(Math.max(0, mean.expected - whole.cost)),
    tolerance: whole.cost - whole.bound + Math.max(knowing.excess, mean.excess),
    intervals: sample && (await findIntervals(study, sample, plan, notes)),
    notes,
  };
}

async function tryMeanValuePlan(
  study: Study,
  size: number,
  notes: string[],
): Promise<Record<'cost' | 'expected' | 'excess', number>> {
  const { project, stochastic } = study;
  const means = scenariosOfStudy(study).meansOf(() => true);
  const { cost, values } = await solveAlone(
    coreWith(project.reading.model, stochastic, means),
    study,
    'The mean-value problem',
  );
  if (!Number.isFinite(cost)) {
    notes.push(
      `The mean-value problem is ${cost > 0 ? 'infeasible' : 'unbounded'}, so it gives no plan to compare with.`,
    );
    return { cost, expected: Infinity, excess: 0 };
  }
  const { costs, expected, excess } = await spreadOfPlan(
    study,
    pick(values, stochastic.firstStage.columns),
    size,
  );
  const infeasible = costs.filter((own) => own === Infinity).length;
  const where = isMultiStage(stochastic)
    ? 'later on'
    : `in ${formatCount(infeasible)} of ${countOf(costs.length, 'scenario')}`;
  if (infeasible > 0)
    notes.push(
      `The mean-value plan is infeasible ${where}, so the stochastic solution is worth any price.`,
    );
  return { cost, expected, excess };
}
