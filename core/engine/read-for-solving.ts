import { UnreadableFileError } from '../formats/decode-text';
import { isAboutPartition } from '../formats/diagnostics';
import { sizeOf } from '../model/model';
import type { ProjectSource } from '../project/gather';
import { hashOfModel } from '../project/model-hash';
import { findObstacles, locateDiagnostics } from '../project/project';
import { readProject } from '../project/read-project';
import type { RunEvent } from '../run/events';
import type { SolveOptions } from '../run/options';
import { countScenarios } from '../stochastic/two-stage';
import { type Plan, planProject } from './plan';

/** Emits a `model` event and returns what to solve, or emits `refused` and returns nothing. */
export function readForSolving(
  source: ProjectSource,
  options: SolveOptions,
  seconds: () => number,
  emit: (event: RunEvent) => void,
): Plan | undefined {
  let project;
  try {
    project = readProject(source, { isForSolving: true });
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    emit({ type: 'refused', message: error.sentence(source.entry), diagnostics: [] });
    return undefined;
  }

  const obstacles = findObstacles(project);
  if (obstacles.length > 0) {
    const cause =
      obstacles[0].severity !== 'error'
        ? 'has parts that are not supported'
        : obstacles.length === 1
          ? 'has an error'
          : 'has errors';
    emit({
      type: 'refused',
      message: `${source.entry} ${cause}, so it was not solved.`,
      diagnostics: obstacles,
    });
    return undefined;
  }
  const plan = planProject(project, options);
  if (typeof plan === 'string') {
    emit({
      type: 'refused',
      message: `${source.entry} was not solved. ${plan}`,
      diagnostics: [],
      suggestion: 'sample',
    });
    return undefined;
  }

  const { model } = project.reading;
  const diagnostics = locateDiagnostics(project);
  const warnings = diagnostics.filter(
    ({ severity, code }) => severity === 'warning' && code !== 'too-many-scenarios',
  );
  emit({
    type: 'model',
    seconds: seconds(),
    sense: model.sense,
    modelHash: hashOfModel(project),
    ...sizeOf(model),
    ...describeScenarios(plan),
    warnings,
  });
  const notices = diagnostics
    .filter((found) => found.severity === 'information' && isAboutPartition(found))
    .map(({ message }) => message);
  if (options.sample !== null && plan.scenarios === undefined)
    notices.push('This model has no scenarios, so nothing is sampled.');
  for (const message of notices) emit({ type: 'notice', seconds: seconds(), message });
  return plan;
}

function describeScenarios({ scenarios }: Plan): object {
  if (scenarios === undefined) return {};
  const count = countScenarios(scenarios.model.distribution);
  return {
    scenarios: count < Infinity ? count : null,
    ...(scenarios.sample && { sample: scenarios.sample }),
  };
}
