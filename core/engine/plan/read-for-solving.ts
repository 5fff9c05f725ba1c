import { countOf } from '../../formats/counts';
import { UnreadableFileError } from '../../formats/unreadable';
import { isWorthANotice } from '../../formats/diagnostics';
import type { Reading } from '../../formats/reading';
import { type Constructs, countConstructs } from '../../model/constructs';
import { sizeOf } from '../../model/model';
import { asciiHashOf, hashOfModel } from '../../project/model-hash';
import {
  describeOrigins,
  findObstacles,
  locateDiagnostics,
  type Project,
} from '../../project/project';
import { readProject } from '../../project/read-project';
import type { ProjectSource } from '../../project/source';
import type { ModelEvent, RunEvent } from '../../run/events';
import { formatGap } from '../../run/format-values';
import type { SolveOptions } from '../../run/options';
import { isMultiStage, scenariosAsJson } from '../../stochastic/two-stage';
import type { Plan } from './plan';
import { planProject, sampleOf } from './plan-project';
import { placeStart, type Start } from './start';

/** A gap this wide was most likely meant as a percentage. */
const SUSPECT_GAP = 0.5;

/** Emits a `model` event and returns what to solve, or emits `refused` and returns nothing. `cache` lasts from one solve of a thread to its next. */
export function readForSolving(
  {
    source,
    options,
    start: offered,
  }: { source: ProjectSource; options: SolveOptions; start?: Start },
  seconds: () => number,
  emit: (event: RunEvent) => void,
  cache: { reading?: Reading } = {},
  onRead?: () => void,
): Plan | undefined {
  let project;
  try {
    project = readProject(source, { isModelOnly: true, earlier: cache.reading });
    cache.reading = project.reading;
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
  const secondsOfReading = seconds();
  onRead?.();
  const modelHash = hashOfModel(project);
  const start = offered?.unlessHashIs === modelHash ? undefined : offered;
  const plan = planProject(project, options, undefined, undefined, start);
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
  const asciiHash = asciiHashOf(project);
  const diagnostics = locateDiagnostics(project);
  const warnings = diagnostics.filter(
    ({ severity, code }) => severity === 'warning' && code !== 'too-many-scenarios',
  );
  emit({
    type: 'model',
    seconds: secondsOfReading,
    sense: model.sense,
    modelHash,
    ...(asciiHash && { asciiHash }),
    ...sizeOf(model),
    ...(model.constructs && { constructs: countConstructs(model.constructs) }),
    ...scenarioFields(project, options),
    warnings,
  });
  const notices = diagnostics.filter(isWorthANotice).map(({ message }) => message);
  if (project.origins) notices.push(describeOrigins(project.origins));
  if (options.sample !== null && project.stochastic === undefined)
    notices.push('This model has no scenarios, so nothing is sampled.');
  if (model.constructs) notices.push(describeConstructs(model.constructs));
  if (options.gap !== null && options.gap >= SUSPECT_GAP)
    notices.push(
      `A gap of ${options.gap} is ${formatGap(options.gap)}, so a poor solution may be called optimal. For 1%, write 0.01.`,
    );
  const firstAdded = model.constructs && !project.stochastic ? plan.reportedColumns : undefined;
  const placed =
    start && placeStart(start, plan.original, plan.decomposition.partOfColumn, firstAdded);
  if (placed) notices.push(describeStart(placed));
  for (const message of notices) emit({ type: 'notice', seconds: seconds(), message });
  return placed ? { ...plan, start: placed } : plan;
}

function describeStart({
  title,
  values,
  memory,
  strangers,
}: ReturnType<typeof placeStart>): string {
  if (values === undefined && memory === undefined)
    return `Nothing is taken from ${title}, which names no variable of this model.`;
  const rest =
    strangers > 0 ? `, without ${countOf(strangers, 'variable')} that this model lacks` : '';
  return `Starting from ${title}${rest}.`;
}

function scenarioFields(
  { stochastic }: Project,
  options: SolveOptions,
): Pick<ModelEvent, 'scenarios' | 'stages' | 'sample'> {
  if (stochastic === undefined) return {};
  const sample = sampleOf(options);
  return {
    scenarios: scenariosAsJson(stochastic.distribution),
    ...(isMultiStage(stochastic) && { stages: stochastic.stages.length }),
    ...(sample && { sample }),
  };
}

function describeConstructs({ sets, indicators, semiContinuous }: Constructs): string {
  const kinds = [
    countOf(sets.length, 'special ordered set'),
    countOf(indicators.length, 'indicator'),
    countOf(semiContinuous.length, 'semi-continuous variable'),
  ].filter((kind) => !kind.startsWith('0 '));
  return `For its ${kinds.join(' and ')}, the model gets more variables and rows, which the sizes below include.`;
}
