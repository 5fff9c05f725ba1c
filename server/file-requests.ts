import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Connection, TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { countProblems } from '../core/formats/diagnostics';
import { formatOfDocument } from '../core/formats/read-model';
import type { ServerRequests } from '../core/run/server-requests';
import { runInBackground } from './background';
import type { DiagnosticsPublisher } from './diagnostics';

/** The requests about whole files. They run on threads, so that typing elsewhere is not held up. */
export function serveFileRequests(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  publisher: DiagnosticsPublisher,
): void {
  const checks = new Map<string, AbortController>();
  const nameOf = (uri: string): string => decodeURIComponent(posix.basename(uri));
  const serve = <Method extends keyof ServerRequests>(
    method: Method,
    handle: (
      parameters: ServerRequests[Method]['parameters'],
    ) => Promise<ServerRequests[Method]['result'] | undefined>,
  ): void => {
    connection.onRequest(method, (parameters: ServerRequests[Method]['parameters']) =>
      handle(parameters).catch((error: Error) => ({
        error: `Cannot read ${nameOf(parameters.uri)}: ${error.message}`,
      })),
    );
  };

  serve('benders/convert', async ({ uri, format }) => {
    const document = documents.get(uri);
    const source = document
      ? {
          name: nameOf(uri),
          content: document.getText(),
          format: formatOfDocument(document.languageId, uri),
        }
      : fileURLToPath(uri);
    return runInBackground('convert', { source, format });
  });

  serve('benders/checkFile', async ({ uri }) => {
    const abort = new AbortController();
    checks.get(uri)?.abort();
    checks.set(uri, abort);
    const findings = await runInBackground('checkFile', fileURLToPath(uri), abort.signal);
    if (findings === undefined || abort.signal.aborted) return undefined;
    if (documents.get(uri) === undefined) publisher.publishFile(uri, findings);
    return countProblems(findings);
  });

  serve('benders/forgetFile', async ({ uri }) => {
    checks.get(uri)?.abort();
    if (checks.delete(uri) && documents.get(uri) === undefined)
      publisher.publishFile(uri, undefined);
    return null;
  });
}
