import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import {
  type Assignment,
  decompose,
  withIntegersInMaster,
} from '../../core/decomposition/decompose';
import type { OpenBlocks } from '../../core/engine/blocks/block-evaluator';
import { LocalBlocks } from '../../core/engine/blocks/local-blocks';
import { instantiateHighs } from '../../core/engine/lp/highs';
import { type Plan, planSplit } from '../../core/engine/plan/plan';
import type { Engine } from '../../core/engine/methods/engine';
import { type FinishingHost, solveAndFinish } from '../../core/engine/methods/finishing';
import { preventsSolving } from '../../core/formats/diagnostics';
import { readModel } from '../../core/formats/read-model';
import type { Format } from '../../core/formats/reading';
import { type Model, sizeOf } from '../../core/model/model';
import { INTEGERS } from '../../core/project/project';
import { type RunEvent, startedEvent } from '../../core/run/events';
import { type Method, METHODS, resolveOptions, type SolveOptions } from '../../core/run/options';
import { RunSummary } from '../../core/run/summary';
import { lpText } from './findings';

const wasm = readFileSync(createRequire(import.meta.url).resolve('highs/runtime'));
export const highs = await instantiateHighs(await WebAssembly.compile(wasm));

export const ALL_METHODS = Object.keys(METHODS) as Method[];
export const BENDERS_METHODS = ALL_METHODS.filter((method) => method !== 'direct');

export const openLocalBlocks: OpenBlocks = (blocks, throwIfInterrupted) =>
  new LocalBlocks(highs, blocks, throwIfInterrupted);

/** Runs the engine on this thread, which spares the tests the start of a worker. */
export async function solveHere(
  given: Model | Plan,
  options: Partial<SolveOptions> = {},
  {
    openBlocks = openLocalBlocks,
    isCancelled = (_: RunEvent[]) => false,
    host = {} as Partial<FinishingHost>,
    openPartner = undefined as Engine['openPartner'],
    remember = undefined as Engine['remember'],
  } = {},
) {
  const plan = 'summary' in given ? given : planModel(given);
  const { original: model } = plan;
  const started = performance.now();
  const seconds = () => (performance.now() - started) / 1000;
  const summary = new RunSummary();
  const events: RunEvent[] = [];
  const emit = (event: RunEvent) => {
    events.push(event);
    summary.add(event);
  };
  let values: Float64Array | undefined;

  emit(startedEvent('model.lp', resolveOptions(options)));
  emit({
    type: 'model',
    seconds: 0,
    sense: model.sense,
    modelHash: '',
    ...sizeOf(model),
    warnings: [],
  });
  const { outcome, prices = null } = await solveAndFinish(
    plan,
    resolveOptions(options),
    { highs, openBlocks, openPartner, remember },
    {
      seconds,
      ...host,
      emit,
      isCancelled: () => isCancelled(events),
      emitSolution: (solution, event) => {
        values = solution.slice(0, model.cost.length);
        emit(event);
      },
    },
  );
  const solution = values ? { names: model.columnNames, values: [...values] } : null;
  const iterationEvents = events.filter((event) => event.type === 'iteration');
  const notices = events.flatMap((event) => (event.type === 'notice' ? [event.message] : []));
  return {
    ...summary.finish(outcome, seconds(), { solution, prices }),
    events,
    iterationEvents,
    notices,
  };
}

export function modelOf(text: string, format: Format = 'lp') {
  const { model, diagnostics } = readModel(text, format);
  const obstacle = diagnostics.find(preventsSolving);
  if (obstacle) throw new Error(`The fixture is faulty: ${obstacle.message}`);
  return model;
}

export function lp(lines: string) {
  return modelOf(lpText(lines));
}

/** All the events of a small run with cuts of both kinds. */
export async function sampleRun(): Promise<RunEvent[]> {
  const model = lp(
    'min / 10 y + x + 4 s / st / cap: x - 8 y <= 0 / dem: x + s >= 5 / bounds / s <= 1 / general / y',
  );
  const {
    events,
    iterationEvents: _iterations,
    notices: _notices,
    ...finished
  } = await solveHere(model, { method: 'classic' });
  return [...events, finished];
}

export function planModel(model: Model, assignment?: Assignment, method: Method = 'auto') {
  const split = { model, decomposition: decompose(model, assignment) };
  const isPaper = method === 'classic' || method === 'first-feasible';
  return planSplit(
    isPaper ? { model, decomposition: withIntegersInMaster(split) } : split,
    INTEGERS,
  );
}
