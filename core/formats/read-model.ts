import { decodeText } from './decode-text';
import { checkNameCount } from './name-limit';
import { readNl } from './nl/read-nl';
import { UnreadableFileError } from './unreadable';
import { DiagnosticList, START_OF_FILE } from './diagnostics';
import { LIMITS } from './limits';
import { readLp } from './lp/read-lp';
import { rereadLp } from './lp/reread-lp';
import { findSuspiciousNames } from './lp/suspicious-names';
import { readMps } from './mps/read-mps';
import { endingOf } from './packed-names';
import { type Format, hasErrors, type ReadFormat, type Reading, type ReadOptions } from './reading';
import { recognize } from './recognize';

export interface ModelSource {
  /** The file's name or path, as messages should show it. */
  readonly name: string;
  /** The text of an editor, or the bytes of a file, which may be packed. */
  readonly content: string | Uint8Array;
  /** Taken from the name's ending or the text when absent. */
  readonly format?: ReadFormat;
}

/** For the endings that leave the format to the text. */
const LIKELY_FORMATS = new Map<string, ReadFormat>([
  ['ilp', 'lp'],
  ['rlp', 'lp'],
  ['rew', 'mps'],
  ['sif', 'mps'],
  ['cor', 'mps'],
  ['core', 'mps'],
  ['nl', 'nl'],
]);

const READERS: Record<ReadFormat, (text: string, options: ReadOptions) => Reading> = {
  lp: (text, options) => {
    const reading = (options.earlier && rereadLp(options.earlier, text)) ?? readLp(text, options);
    const diagnostics = [...reading.diagnostics, ...findSuspiciousNames(reading)];
    return { ...reading, diagnostics: diagnostics.sort((left, right) => left.start - right.start) };
  },
  mps: readMps,
  nl: (text, { names = {} }) => readNl(text, names, emptyReading()),
};

/** Throws `UnreadableFileError` where there is no text to read, or too much; faults in the text are diagnostics. */
export function readSource(source: ModelSource, options: ReadOptions = {}): Reading {
  const text = textOf(source);
  return withOtherFormatNamed(
    readModel(text, source.format ?? formatOfFile(source.name, text), options),
  );
}

/** One error in place of the hundred that MPS gives when it is read as LP. */
function withOtherFormatNamed(reading: Reading): Reading {
  const content = hasErrors(reading) ? recognize(reading.text) : undefined;
  if ((content !== 'lp' && content !== 'mps') || content === reading.format) return reading;
  if (hasErrors(readModel(reading.text, content, { isModelOnly: true }))) return reading;
  const found = new DiagnosticList();
  const message = `This is ${content.toUpperCase()} text, and is read as ${reading.format.toUpperCase()}. Give the file the ending .${content}.`;
  found.report('other-language', START_OF_FILE, message);
  return { ...reading, diagnostics: found.toArray() };
}

function formatOfFile(name: string, text: string): ReadFormat {
  const stated = isCoreName(name) ? undefined : formatOfName(name);
  const format = stated ?? recognize(text) ?? LIKELY_FORMATS.get(endingOf(name));
  if (format && format !== 'time' && format !== 'stoch') return format;
  throw new UnreadableFileError(
    text.startsWith('ustar', 257)
      ? 'it is a tar archive. Unpack it, and name the model.'
      : 'neither its name nor its first lines say which format it has. An LP file starts with Minimize or Maximize, and an MPS file with NAME or ROWS.',
  );
}

export function textOf({ content }: ModelSource): string {
  return typeof content === 'string' ? content : decodeText(content);
}

export function readModel(text: string, format: ReadFormat, options: ReadOptions = {}): Reading {
  const reading = READERS[format](text, options);
  checkNameCount(reading.model.cost.length + reading.model.rowLower.length);
  return withNameLimit(reading);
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
  const ending = endingOf(name);
  if (ending === 'lp') return 'lp';
  return /^(?:mps|qps|core?)$/.test(ending) ? 'mps' : undefined;
}

export function isModelName(name: string): boolean {
  return formatOfName(name) !== undefined || LIKELY_FORMATS.has(endingOf(name));
}

export function isCoreName(name: string): boolean {
  return /^core?$/.test(endingOf(name));
}

/** The language that an editor shows a document in counts before its name. A core is shown as MPS by its name alone. */
export function formatOfDocument(languageId: string, name: string): Format | undefined {
  if (languageId !== 'lp' && isCoreName(name)) return undefined;
  return languageId === 'lp' || languageId === 'mps' ? languageId : formatOfName(name);
}

/** For a project that has no model, or none with a text of its own. */
export function emptyReading(): Reading {
  return { ...readModel('', 'mps'), diagnostics: [] };
}
