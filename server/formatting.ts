import type { TextEdit } from 'vscode-languageserver';
import { tidy } from '../core/formats/tidy';
import type { ModelFile } from './model-file';

export function formatDocument(file: ModelFile): TextEdit[] {
  const { text } = file.reading;
  const newText = tidy(file.reading) ?? text;
  return newText === text ? [] : [{ range: file.rangeOf({ start: 0, end: text.length }), newText }];
}
