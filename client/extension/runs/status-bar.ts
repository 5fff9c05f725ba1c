import * as vscode from 'vscode';
import { formatGap, formatNumber } from '../../../core/run/format-values';
import { describeResult, STATUS_ICONS } from '../../../core/run/wording';
import type { Run } from './run';

/** The live gap of each solve, and the latest result afterwards. */
export class GapStatusBar implements vscode.Disposable {
  private readonly items = new Map<
    Run['id'],
    { readonly item: vscode.StatusBarItem; isLive: boolean }
  >();

  update({ id, isLive, summary, result }: Run, lane: number): void {
    for (const [other, { item, isLive: isOtherLive }] of this.items) {
      if (other === id || isOtherLive) continue;
      item.dispose();
      this.items.delete(other);
    }
    const item =
      this.items.get(id)?.item ??
      vscode.window.createStatusBarItem(
        lane === 0 ? 'benders.gap' : `benders.gap${lane + 1}`,
        vscode.StatusBarAlignment.Left,
      );
    this.items.set(id, { item, isLive });
    if (!isLive && result === undefined) return item.hide();

    const { bounds, objective, bound, method, started, model, race } = summary;
    const ofBenders =
      race === undefined || result?.finishedBy === 'benders' ? 'Benders' : 'Benders and direct';
    const solver = `${method === 'direct' ? 'Direct' : ofBenders}${this.items.size > 1 ? ` on ${started?.file.replaceAll('$(', '\\$(')}` : ''}`;
    const progress =
      bounds.gap !== null ? `gap ${formatGap(bounds.gap)}` : model ? 'no gap yet' : 'reading';
    item.name = 'Benders Gap';
    item.text = result
      ? `$(${STATUS_ICONS[result.status]}) ${solver}: ${describeResult(result)}`
      : `$(pulse) ${solver}: ${progress}`;
    item.tooltip = `${started?.file}\nBest ${formatNumber(objective)}, bound ${formatNumber(bound)}\nClick to see the charts.`;
    item.command ??= {
      title: 'Show Convergence',
      command: 'benders.showConvergence',
      arguments: [{ id }],
    };
    item.show();
  }

  dispose(): void {
    for (const { item } of this.items.values()) item.dispose();
  }
}
