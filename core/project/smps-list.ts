import { dirname } from 'node:path';
import type { Span } from '../formats/diagnostics';
import { type ModelSource, textOf } from '../formats/read-model';
import { type FileKind, kindOfName, pathWithin } from './file-names';

/** smps-file = {path | "*" comment}, one a line. The endings tell the files apart. */
export function listedFiles(
  list: ModelSource,
): (Span & { readonly name: string; readonly kind: FileKind | undefined })[] {
  return Array.from(textOf(list).matchAll(/\S[^\r\n]*/g))
    .filter(([line]) => !/^[*#]/.test(line))
    .map(({ index: start, 0: line }) => {
      const written = line.trimEnd();
      const name = pathWithin(dirname(list.name), written);
      return {
        start,
        end: start + written.length,
        name,
        kind: kindOfName(name),
      };
    });
}
