import {
  type Range,
  type SemanticTokens,
  SemanticTokensBuilder,
  type SemanticTokensLegend,
} from 'vscode-languageserver';
import { firstMentionFrom } from '../core/formats/mentions';
import { MASTER } from '../core/model/parts';
import type { ModelFile } from './model-file';

/** Rows are functions of the variables. The modifiers show what no grammar can see at a use. */
export const LEGEND: SemanticTokensLegend = {
  tokenTypes: ['variable', 'function'],
  tokenModifiers: ['integer', 'master'],
};

const MOST_TOKENS = 20_000;

/** Gives nothing for the whole of a large file, and the editor then asks for the lines in view. */
export function findSemanticTokens(file: ModelFile, range?: Range): SemanticTokens | null {
  const { mentions, model, text } = file.reading;
  const { partOfColumn } = file.partition.decomposition;
  if (range === undefined && mentions.starts.length > MOST_TOKENS) return null;
  const { start, end } = range ? file.spanOf(range) : { start: 0, end: text.length };
  const builder = new SemanticTokensBuilder();
  const first = firstMentionFrom(mentions, start);
  for (let index = first; index < first + MOST_TOKENS && mentions.starts[index] < end; index++) {
    const { line, character } = file.document.positionAt(mentions.starts[index]);
    const symbol = mentions.symbols[index];
    builder.push(
      line,
      character,
      mentions.ends[index] - mentions.starts[index],
      symbol < 0 ? 1 : 0,
      symbol < 0 ? 0 : model.isInteger[symbol] + (partOfColumn[symbol] === MASTER ? 2 : 0),
    );
  }
  return { data: builder.build().data };
}
