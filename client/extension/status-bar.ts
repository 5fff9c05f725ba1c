import * as vscode from 'vscode';
import { formatGap, formatNumber, labelOfResult, STATUS_ICONS } from '../../core/run/format-values';
import type { RunSummary } from '../../core/run/summary';
import type { Runs } from './runs';

/** The live gap while a solve runs, and its result afterwards. */
export class GapStatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    'benders.gap',
    vscode.StatusBarAlignment.Left,
  );
  private readonly subscription: vscode.Disposable;

  constructor(runs: Runs) {
    this.item.name = 'Benders Gap';
    this.item.command = 'benders.showConvergence';
    this.subscription = runs.onDidEmitEvents(
      () => runs.current && this.update(runs.current.summary),
    );
  }

  dispose(): void {
    this.subscription.dispose();
    this.item.dispose();
  }

  private update(summary: RunSummary): void {
    const { final, bounds, objective, bound, method } = summary;
    if (final?.type === 'refused') return this.item.hide();
    const solver = method === 'direct' ? 'Direct' : 'Benders';
    const gap = bounds.gap === null ? undefined : `gap ${formatGap(bounds.gap)}`;
    if (final === undefined) {
      this.item.text = `$(sync~spin) ${solver}: ${gap ?? (summary.model ? 'no gap yet' : 'reading')}`;
    } else {
      const detail = final.status === 'optimal' ? formatNumber(objective) : gap;
      this.item.text = `$(${STATUS_ICONS[final.status]}) ${solver}: ${labelOfResult(final).toLowerCase()}${detail ? `, ${detail}` : ''}`;
    }
    this.item.tooltip = `${summary.started?.file}\nBest ${formatNumber(objective)}, bound ${formatNumber(bound)}\nClick to see the charts.`;
    this.item.show();
  }
}
