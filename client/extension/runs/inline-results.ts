import type * as vscode from 'vscode';
import { describeResult } from '../../../core/run/wording';
import type { Server } from '../language-client';
import type { Run } from './run';

/** Hands a run's result to the language server, which shows it in the model's text. */
export async function showInline(server: Server, { uri, result, summary }: Run): Promise<void> {
  if (uri === undefined || result === undefined || summary.model === undefined) return;
  const { solution, prices, conflict, runaway } = result;
  const shown = {
    label: describeResult(result),
    modelHash: summary.model.modelHash,
    asciiHash: summary.model.asciiHash,
    names: solution?.names.join('\n') ?? '',
    values: packed(solution?.values ?? []),
    prices: prices
      ? {
          rows: prices.duals.names.join('\n'),
          duals: packed(prices.duals.values),
          reducedCosts: packed(prices.reducedCosts),
          areIntegersFixed: prices.areIntegersFixed,
        }
      : undefined,
    conflict,
    runaway,
  };
  await server.ask('benders/showResult', uri, { shown });
}

export async function clearInline(server: Server, uri: vscode.Uri): Promise<void> {
  await server.ask('benders/showResult', uri, { shown: null });
}

function packed(values: readonly number[]): string {
  return Buffer.from(Float64Array.from(values).buffer).toString('base64');
}
