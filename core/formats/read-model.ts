import { decodeText, UnreadableFileError } from './decode-text';
import { DiagnosticList } from './diagnostics';
import { LIMITS } from './limits';
import { readLp } from './lp/read-lp';
import { rereadLp } from './lp/reread-lp';
import { findSuspiciousNames } from './lp/suspicious-names';
import { readMps } from './mps/read-mps';
import type { Format, Reading, ReadOptions } from './reading';

export interface ModelSource {
  /** The file's name or path, as messages should show it. */
  readonly name: string;
  /** The text of an editor, or the bytes of a file, which may be gzipped. */
  readonly content: string | Uint8Array;
  /** Taken from the name's ending when absent. */
  readonly format?: Format;
}

const READERS: Record<Format, (text: string, options: ReadOptions) => Reading> = {
  lp: (text, options) => {
    const reading = (options.earlier && rereadLp(options.earlier, text)) ?? readLp(text, options);
    const diagnostics = [...reading.diagnostics, ...findSuspiciousNames(reading)];
    return { ...reading, diagnostics: diagnostics.sort((left, right) => left.start - right.start) };
  },
  mps: readMps,
};

/** Throws `UnreadableFileError` where there is no text to read; faults in the text are diagnostics. */
export function readSource(source: ModelSource, options: ReadOptions = {}): Reading {
  const format = source.format ?? formatOfName(source.name);
  if (format === undefined) {
    throw new UnreadableFileError(
      'its name does not say which format it has. Use .lp, .mps, .qps, .cor or .smps, with or without .gz.',
    );
  }
  return readModel(textOf(source), format, options);
}

export function textOf({ content }: ModelSource): string {
  return typeof content === 'string' ? content : decodeText(content);
}

export function readModel(text: string, format: Format, options: ReadOptions = {}): Reading {
  return withNameLimit(READERS[format](text, options));
}

function withNameLimit(reading: Reading): Reading {
  for (const { starts, ends } of [reading.columnPositions, reading.rowPositions]) {
    const index = starts.findIndex((start, name) => ends[name] - start > LIMITS.nameLength);
    if (index < 0) continue;
    const limit = new DiagnosticList();
    limit.report(
      'limit-exceeded',
      { start: starts[index], end: ends[index] },
      `This name has more than ${LIMITS.nameLength} characters, which is the limit.`,
    );
    return { ...reading, diagnostics: [...limit.toArray(), ...reading.diagnostics] };
  }
  return reading;
}

export function formatOfName(name: string): Format | undefined {
  const ending = /\.(lp|mps|qps|core?)(?:\.gz)?$/i.exec(name)?.[1].toLowerCase();
  if (ending === undefined) return undefined;
  return ending === 'lp' ? 'lp' : 'mps';
}

/** The language that an editor shows a document in counts before its name. */
export function formatOfDocument(languageId: string, name: string): Format | undefined {
  return languageId === 'lp' || languageId === 'mps' ? languageId : formatOfName(name);
}
