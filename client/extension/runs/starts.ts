import type * as vscode from 'vscode';
import type { Memory, Start } from '../../../core/engine/plan/start';
import { planOfRun } from '../../../core/run/start';
import type { Run } from './run';

/** A year's plan and cuts take about 20 MB. */
const MOST_FILES = 4;

/** What the latest solves of the last few files have left for the next. It lasts until the window closes. */
export class Starts {
  private readonly byFile = new Map<string, Start>();

  /** A run that has found nothing leaves what the one before did. */
  keep({ uri, events, summary }: Run, memory: Memory | undefined): void {
    if (uri === undefined || summary.model === undefined) return;
    const earlier = this.byFile.get(uri.toString());
    const plan = planOfRun('the last run', events);
    const start = {
      ...(plan.values.length > 0 ? plan : (earlier ?? plan)),
      memory: memory ?? earlier?.memory,
      unlessHashIs: summary.model.modelHash,
    };
    this.byFile.delete(uri.toString());
    if (start.values.length > 0 || start.memory?.points.length)
      this.byFile.set(uri.toString(), start);
    for (const key of [...this.byFile.keys()].slice(0, -MOST_FILES)) this.byFile.delete(key);
  }

  /** It counts only if the text has been edited since. */
  afterEdit(uri: vscode.Uri): Start | undefined {
    return this.byFile.get(uri.toString());
  }

  /** From that run's plan, with the cuts that are still at hand. One that was stopped before it had a plan goes back to the file's last. */
  goingOn({ uri, events, summary }: Run): Start | undefined {
    const plan = planOfRun('where that run ended', events);
    const last = uri && this.afterEdit(uri);
    if (plan.values.length === 0)
      return last && { ...last, title: 'an earlier run', unlessHashIs: undefined };
    const start = { ...plan, memory: last?.memory };
    // After a reload there is none, and the new run may be stopped before it has taken this one up.
    if (uri && last === undefined)
      this.byFile.set(uri.toString(), {
        ...start,
        title: 'an earlier run',
        unlessHashIs: summary.model?.modelHash,
      });
    return start;
  }
}
