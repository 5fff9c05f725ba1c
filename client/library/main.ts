import { startSolve } from '../../core/engine/hosts/start-solve';
import { InvalidPartitionError, openProject } from '../../core/files/open-project';
import type { ModelSource } from '../../core/formats/read-model';
import { recognize } from '../../core/formats/recognize';
import { UnreadableFileError } from '../../core/formats/unreadable';
import { sizeOf } from '../../core/model/model';
import { locateDiagnostics } from '../../core/project/project';
import { readProject } from '../../core/project/read-project';
import type { ModelEvent } from '../../core/run/events';
import { InvalidOptionError, OPTION_NAMES, resolveOptions } from '../../core/run/options';
import { resultAsJson } from '../../core/run/result-json';
import type * as Api from './api';

const CHECK_OPTIONS = ['master', 'partition'] satisfies (keyof Api.CheckOptions)[];
const SOLVE_OPTIONS: (keyof Api.SolveOptions)[] = [
  ...CHECK_OPTIONS,
  ...OPTION_NAMES,
  'onEvent',
  'signal',
];

export class ModelError extends Error implements Api.ModelError {
  override readonly name = 'ModelError';

  constructor(
    message: string,
    readonly diagnostics: readonly Api.Diagnostic[] = [],
  ) {
    super(message);
  }
}

export const solve: typeof Api.solve = (model, given = {}) =>
  withPublicErrors(model, async (entry) => {
    checkNames(given, SOLVE_OPTIONS);
    const { onEvent, signal } = given;
    const options = resolveOptions(given);
    const source = await openProject(entry, given);
    const thrown: unknown[] = [];
    let warnings: ModelEvent['warnings'] = [];
    const stop = (): void => running.stop();
    const running = startSolve(
      { source, options, runtimeDirectory: __dirname, skipsDetails: true },
      (event) => {
        if (event.type === 'model') ({ warnings } = event);
        try {
          if (thrown.length === 0) onEvent?.(event as unknown as Api.RunEvent);
        } catch (error) {
          thrown.push(error);
          // The first event comes before `running` is set.
          queueMicrotask(stop);
        }
      },
    );
    signal?.addEventListener('abort', stop);
    if (signal?.aborted) stop();
    const final = await running.finished;
    signal?.removeEventListener('abort', stop);
    if (thrown.length > 0) throw thrown[0];
    if (final.type === 'refused') throw new ModelError(final.message, final.diagnostics);
    return JSON.parse(resultAsJson(final, warnings)) as Api.SolveResult;
  });

export const check: typeof Api.check = (model, given = {}) =>
  withPublicErrors(model, async (entry) => {
    checkNames(given, CHECK_OPTIONS);
    const project = readProject(await openProject(entry, given));
    return { ...sizeOf(project.reading.model), diagnostics: locateDiagnostics(project) };
  });

async function withPublicErrors<Result>(
  model: Api.Input,
  work: (entry: string | ModelSource) => Promise<Result>,
): Promise<Result> {
  const entry = entryOf(model);
  try {
    return await work(entry);
  } catch (error) {
    if (error instanceof UnreadableFileError)
      throw new ModelError(error.sentence(typeof entry === 'string' ? entry : entry.name));
    if (error instanceof InvalidPartitionError)
      throw new TypeError(`The option ${error.message}`, { cause: error });
    throw error instanceof InvalidOptionError ? new TypeError(error.message) : error;
  }
}

function entryOf(model: Api.Input): string | ModelSource {
  if (typeof model === 'string' && !model.includes('\n')) return model;
  if (typeof model !== 'object' || typeof model?.text !== 'string')
    throw new TypeError('Give a model as its path, or as { text }.');
  const { text, name = 'model', format } = model;
  if (format !== undefined && format !== 'lp' && format !== 'mps')
    throw new TypeError("The format of a text must be 'lp' or 'mps'.");
  // A text that looks like nothing gets the errors of LP, which is what people type.
  const isUnknown = model.name === undefined && recognize(text) === undefined;
  return { name, content: text, format: format ?? (isUnknown ? 'lp' : undefined) };
}

/** A misspelt limit must not pass unseen. */
function checkNames(options: Api.CheckOptions, known: readonly string[]): void {
  if (![options.master, options.partition].every((value) => typeof (value ?? '') === 'string'))
    throw new TypeError('The options master and partition are each one string.');
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new TypeError(`There is no option ${unknown}. The options are ${known.join(', ')}.`);
}
