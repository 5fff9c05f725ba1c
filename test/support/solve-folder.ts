import type { Plan } from '../../core/engine/plan/plan';
import { planProject } from '../../core/engine/plan/plan-project';
import { resolveOptions, type SolveOptions } from '../../core/run/options';
import { type Folder, projectOf } from './projects';
import { solveHere } from './solve-here';

export async function solve(folder: Folder, options: Partial<SolveOptions> = {}) {
  return solveHere(planProject(await projectOf(folder), resolveOptions(options)) as Plan, options);
}
