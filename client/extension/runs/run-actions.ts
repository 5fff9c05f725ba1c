import * as vscode from 'vscode';
import type { ServerRequests } from '../../../core/protocol/server-requests';
import type { Server } from '../language-client';
import { showInformation, showWarning, withProgress } from '../messages';
import type { Run } from './run';
import type { Runs } from './runs';

/** What the user is offered instead, if the text is no longer the run's. A command offers nothing: it says what it does instead, and does that. */
export type Offer =
  | 'Solve the Edited Text'
  | 'Assess the Edited Text'
  | 'Use the Edited Text'
  | { readonly instead: string };

/** The one rule for all that is asked of a run: it is done on the run's own model, or the user hears that the text has changed. */
export class RunActions implements vscode.Disposable {
  /** Those that have not led to a run yet, so that a second press starts no second one. */
  private readonly pending = new Map<string, Promise<unknown>>();
  private readonly listener: vscode.Disposable;

  constructor(
    runs: Runs,
    private readonly server: Server,
  ) {
    this.listener = runs.onDidUpdate(({ events }) => {
      if (events[0].type === 'started') this.pending.clear();
    });
  }

  /** Gives what `act` gives, or nothing if it has only been offered. `name` tells a run's actions apart. */
  take(
    run: Run,
    name: string,
    offer: Offer,
    act: (uri: vscode.Uri, isOwnText: boolean) => unknown,
  ): Promise<unknown> {
    const key = `${name} ${run.id}`;
    const earlier = this.pending.get(key);
    if (earlier) return earlier;
    const taken = this.checkAndAct(run, offer, act).finally(
      () => this.pending.get(key) === taken && this.pending.delete(key),
    );
    this.pending.set(key, taken);
    return taken;
  }

  /** A sentence, unless the model's text is known to be the one that the run has solved. */
  async describeChange({ uri, summary: { started, model } }: Run): Promise<string | undefined> {
    // A run that was refused has no numbers that could be taken for those of another text.
    if (uri === undefined || model === undefined) return undefined;
    const { modelHash, asciiHash } = model;
    if (modelHash === '')
      return `This run did not record which text of ${started?.file} it solved.`;
    const ask = (): Promise<ServerRequests['benders/isTextOf']['result'] | null> =>
      this.server.ask('benders/isTextOf', uri, { modelHash, asciiHash });
    // An edit takes a question back.
    const answer = (await ask()) ?? (await ask()) ?? { error: 'It is being edited.' };
    if ('error' in answer)
      return `${started?.file} may have changed since this run. ${answer.error}`;
    return answer.isSame ? undefined : `${started?.file} has changed since this run.`;
  }

  dispose(): void {
    this.listener.dispose();
  }

  private async checkAndAct(
    run: Run,
    offer: Offer,
    act: (uri: vscode.Uri, isOwnText: boolean) => unknown,
  ): Promise<unknown> {
    const { uri, summary } = run;
    if (uri === undefined)
      return void showInformation(`${summary.started?.file} is not in this workspace.`);
    const change = await withProgress('Comparing the text with the run', () =>
      this.describeChange(run),
    );
    if (change === undefined) return act(uri, true);
    if (typeof offer !== 'string') {
      void showWarning(`${change} ${offer.instead}`);
      return act(uri, false);
    }
    void showWarning(change, offer).then((choice) => choice && act(uri, false));
    return undefined;
  }
}
