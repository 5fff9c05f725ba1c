import { UnreadableFileError } from '../../formats/unreadable';
import { formatDiagnostic } from '../../formats/line-index';
import { describeExcess } from '../../formats/smps/scenario-limits';
import { hashOfModel } from '../../project/model-hash';
import { findObstacles } from '../../project/project';
import { readProject } from '../../project/read-project';
import type { ProjectSource } from '../../project/source';
import type { SolveOptions } from '../../run/options';
import type { Question, Reply } from '../../run/study';
import type { Engine } from '../methods/engine';
import { describeCrash } from '../progress/crash';
import { Ending } from '../progress/ending';
import { assess } from './assess';
import { findScenarioCosts, findScenarioValues } from './scenario-costs';
import { scenariosOfStudy } from './spread';
import { type Study, StudyError } from './study';

export interface Inquiry {
  readonly source: ProjectSource;
  readonly options: SolveOptions;
  readonly question: Question;
  /** That of the run whose plan is asked about. */
  readonly modelHash?: string;
}

export async function answerQuestion(
  inquiry: Inquiry,
  engine: Engine,
  notice: Study['notice'],
): Promise<Reply> {
  const { question, source } = inquiry;
  try {
    const study = { ...open(inquiry), engine, notice };
    const excess = describeExcess(study.stochastic, scenariosOfStudy(study));
    if (excess) throw new StudyError(`${excess} Take a sample of them.`, true);
    if (question.kind === 'assessment') return await assess(study);
    return await (question.kind === 'costs'
      ? findScenarioCosts(study, question.plan)
      : findScenarioValues(study, question.plan, question.scenario));
  } catch (error) {
    if (error instanceof UnreadableFileError)
      return { kind: 'failure', message: error.sentence(source.entry), isRefused: true };
    if (error instanceof StudyError)
      return { kind: 'failure', message: error.message, isRefused: error.isRefused };
    return {
      kind: 'failure',
      message: error instanceof Ending ? error.message : describeCrash(error),
    };
  }
}

function open({ source, options, modelHash }: Inquiry): Omit<Study, 'engine' | 'notice'> {
  const project = readProject(source, { isModelOnly: true });
  const [obstacle] = findObstacles(project);
  if (obstacle) throw new StudyError(formatDiagnostic(source.entry, obstacle), true);
  if (project.stochastic === undefined)
    throw new StudyError(`${source.entry} has no scenarios. It takes an SMPS model.`, true);
  if (modelHash !== undefined && modelHash !== hashOfModel(project))
    throw new StudyError('The model has changed since this run. Solve it again first.', true);
  return { project, stochastic: project.stochastic, options };
}
