import type { Connection } from 'vscode-languageserver';
import { countProblems } from '../core/formats/diagnostics';
import { isTextOf } from '../core/project/model-hash';
import type { ServerRequests } from '../core/protocol/server-requests';
import type { Analyses } from './analyses';
import { runInBackground } from './background';
import type { DiagnosticsPublisher } from './diagnostics';
import { locateByName } from './navigation';
import type { Results } from './results';
import { nameOf, type Sources } from './sources';

type Request<Method extends keyof ServerRequests> = ServerRequests[Method]['parameters'] & {
  readonly uri: string;
  readonly version?: number;
};

/** The requests about whole files, and their changes on disk. They run on threads, so that typing elsewhere is not held up. */
export function serveFileRequests(
  connection: Connection,
  sources: Sources,
  analyses: Analyses,
  publisher: DiagnosticsPublisher,
  results: Results,
): void {
  const running = new Map<string, AbortController>();
  /** A request ends the one of its kind that is still running for the same file. */
  const replace = (method: keyof ServerRequests, uri: string): AbortSignal => {
    const abort = new AbortController();
    running.get(method + uri)?.abort();
    running.set(method + uri, abort);
    return abort.signal;
  };
  const serve = <Method extends keyof ServerRequests>(
    method: Method,
    handle: (request: Request<Method>) => Promise<ServerRequests[Method]['result'] | undefined>,
  ): void => {
    connection.onRequest(method, (request: Request<Method>) =>
      sources
        .catchUp(request.uri, request.version)
        .then(() => handle(request))
        .catch((error: Error) => ({
          error: `Cannot read ${nameOf(request.uri)}: ${error.message}`,
        })),
    );
  };

  serve('benders/convert', async ({ uri, format }) =>
    runInBackground('convert', { source: await sources.gather(uri), format }),
  );
  serve('benders/part', async ({ uri, part }) =>
    runInBackground('part', { source: await sources.gather(uri), part }),
  );
  serve('benders/suggest', async ({ uri }) =>
    runInBackground('suggest', { source: await sources.gather(uri) }),
  );
  serve('benders/masterPatterns', async ({ uri }) =>
    runInBackground('masterPatterns', { source: await sources.gather(uri) }),
  );
  serve('benders/exportPartition', async ({ uri, ...wanted }) =>
    runInBackground('exportPartition', { source: await sources.gather(uri), ...wanted }),
  );
  serve('benders/structure', async ({ uri }) => {
    const signal = replace('benders/structure', uri);
    return runInBackground('structure', { source: await sources.gather(uri) }, signal);
  });

  serve('benders/locate', async ({ uri, row, column }) => {
    const document = sources.documentAt(uri);
    const file = document && (await analyses.of(document));
    return (
      (file && locateByName(file, row, column)) ?? { error: `That is no longer in ${nameOf(uri)}.` }
    );
  });

  serve('benders/isTextOf', async ({ uri, version, modelHash, asciiHash }) => {
    const document = version === undefined ? undefined : sources.documentAt(uri);
    if (document === undefined)
      return runInBackground('isTextOf', {
        source: await sources.gather(uri),
        modelHash,
        asciiHash,
      });
    const file = await analyses.of(document);
    return file && { isSame: isTextOf(file.project, { modelHash, asciiHash }) };
  });

  serve('benders/showResult', async ({ uri, shown }) => {
    results.set(await sources.modelOf(uri), shown);
    return null;
  });

  const check = async (uri: string): Promise<{ errors: number; warnings: number } | undefined> => {
    const signal = replace('benders/checkFile', uri);
    const findings = await runInBackground(
      'checkFile',
      { source: await sources.gather(uri) },
      signal,
    );
    if (findings === undefined || signal.aborted) return undefined;
    if (sources.documentAt(uri) === undefined) publisher.publishFile(uri, findings);
    return countProblems(findings);
  };
  serve('benders/checkFile', ({ uri }) => check(uri));

  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri } of changes.filter(
      (change) => sources.documentAt(change.uri) === undefined,
    )) {
      analyses.expireAround(uri);
      if (publisher.hasFile(uri)) check(uri).catch(() => publisher.publishFile(uri, undefined));
    }
  });

  serve('benders/forgetFile', async ({ uri }) => {
    replace('benders/checkFile', uri);
    if (sources.documentAt(uri) === undefined) publisher.publishFile(uri, undefined);
    return null;
  });
}
