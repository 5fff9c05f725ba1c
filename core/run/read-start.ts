import { UnreadableFileError } from '../formats/unreadable';
import { readSol } from '../formats/solution/read-sol';
import { planOfRun, planOfSolution, type StartingPlan } from './start';

/** A saved run or a `.sol` file, told apart by its text. Throws `UnreadableFileError`. */
export async function readStart(name: string, text: string): Promise<StartingPlan> {
  const plan = /^\s*\{\s*"/.test(text)
    ? await readPlanOfRun(name, text)
    : planOfSolution(name, readSol(text));
  if (plan.values.length === 0) throw new UnreadableFileError('it holds no values to start from.');
  return plan;
}

/** The schemas take long to set up, so only a caller that has a run to read loads them. */
async function readPlanOfRun(name: string, text: string): Promise<StartingPlan> {
  const { readSavedRun, UnreadableRunError } = await import(
    /* webpackMode: "eager" */ './saved-run'
  );
  try {
    return planOfRun(name, await readSavedRun(text));
  } catch (error) {
    throw error instanceof UnreadableRunError ? new UnreadableFileError(error.message) : error;
  }
}
