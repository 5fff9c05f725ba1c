import { UnreadableFileError } from '../formats/decode-text';
import { preventsSolving } from '../formats/diagnostics';
import { locate } from '../formats/line-index';
import { type ModelSource, readSource } from '../formats/read-model';
import { type Model, sizeOf } from '../model/model';
import type { RunEvent } from '../run/events';

/** Emits a `model` event and returns the model, or emits `refused` and returns nothing. */
export function readForSolving(
  source: ModelSource,
  seconds: () => number,
  emit: (event: RunEvent) => void,
): Model | undefined {
  let reading;
  try {
    reading = readSource(source, { isForSolving: true });
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    emit({
      type: 'refused',
      message: `Cannot read ${source.name}: ${error.message}`,
      diagnostics: [],
    });
    return undefined;
  }

  const diagnostics = locate(reading.text, reading.diagnostics);
  const obstacles = diagnostics.filter(preventsSolving);
  if (obstacles.length > 0) {
    const errors = obstacles.filter(({ severity }) => severity === 'error');
    const cause =
      errors.length === 0
        ? 'has parts that are not linear'
        : errors.length === 1
          ? 'has an error'
          : 'has errors';
    const message = `${source.name} ${cause}, so it was not solved.`;
    emit({ type: 'refused', message, diagnostics: errors.length > 0 ? errors : obstacles });
    return undefined;
  }

  const { model } = reading;
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  emit({ type: 'model', seconds: seconds(), sense: model.sense, ...sizeOf(model), warnings });
  return model;
}
