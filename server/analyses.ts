import {
  type CancellationToken,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentIdentifier,
  type TextDocuments,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { analyze } from '../core/analysis/analyze';
import { formatOfDocument, readModel } from '../core/formats/read-model';
import type { Reading } from '../core/formats/reading';
import { runInBackground } from './background';
import { ModelFile } from './model-file';

/** A longer text is read on a thread that an edit can end; a shorter one is read before that could start. */
const LONGEST_QUICK_TEXT = 3_000_000;
const QUICK_PAUSE_MILLISECONDS = 10;
const TYPING_PAUSE_MILLISECONDS = 250;

interface Analysis {
  readonly version: number;
  /** Gives nothing if the text changed first. */
  readonly result: Promise<Reading | undefined>;
  readonly abort: AbortController;
}

/** Reads each version of a document at most once, and drops the work for a version that is gone. */
export class Analyses {
  private readonly latest = new Map<string, Analysis>();

  constructor(private readonly documents: TextDocuments<TextDocument>) {
    documents.onDidClose(({ document }) => {
      this.latest.get(document.uri)?.abort.abort();
      this.latest.delete(document.uri);
    });
  }

  /** Gives nothing if the document changes or closes before it has been read. */
  async of(document: TextDocument): Promise<ModelFile | undefined> {
    let analysis = this.latest.get(document.uri);
    if (analysis?.version !== document.version) {
      analysis?.abort.abort();
      const abort = new AbortController();
      analysis = {
        version: document.version,
        abort,
        result: readAfterPause(document, abort.signal),
      };
      this.latest.set(document.uri, analysis);
    }
    const reading = await analysis.result;
    const isCurrent =
      reading !== undefined &&
      !analysis.abort.signal.aborted &&
      analysis.version === document.version;
    return isCurrent ? new ModelFile(document, reading) : undefined;
  }

  /** Makes a request handler of a feature. A request that has become stale is not worked on. */
  handler<Parameters extends { textDocument: TextDocumentIdentifier }, Result>(
    feature: (file: ModelFile, parameters: Parameters) => Result,
  ): (parameters: Parameters, token: CancellationToken) => Promise<Result> {
    return async (parameters, token) => {
      const document = this.documents.get(parameters.textDocument.uri);
      const file = document && (await this.of(document));
      if (token.isCancellationRequested)
        throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
      if (file === undefined)
        throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed.');
      return feature(file, parameters);
    };
  }
}

async function readAfterPause(
  document: TextDocument,
  signal: AbortSignal,
): Promise<Reading | undefined> {
  const text = document.getText();
  const format = formatOfDocument(document.languageId, document.uri) ?? 'lp';
  const isQuick = text.length <= LONGEST_QUICK_TEXT;
  await new Promise((resolve) =>
    setTimeout(resolve, isQuick ? QUICK_PAUSE_MILLISECONDS : TYPING_PAUSE_MILLISECONDS),
  );
  if (signal.aborted) return undefined;
  if (isQuick) return analyze(readModel(text, format));
  const reading = await runInBackground('analyze', { text, format }, signal);
  return reading && { ...reading, text };
}
