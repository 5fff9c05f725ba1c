import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { until } from '../support/workbench';
import { colouredPixels, useWorkbench } from './use-workbench';

describe('inspecting a run', () => {
  const workbench = useWorkbench({ settings: { 'benders.method': 'first-feasible' } });
  const panel = (selector: string, hasText?: string | RegExp) =>
    workbench.webview.locator(selector, { hasText });
  const press = (name: string, role: 'button' | 'tab' = 'button') =>
    workbench.webview.getByRole(role, { name }).first().click();
  const editorLine = (hasText: RegExp) =>
    workbench.page.locator('.editor-instance .view-line', { hasText }).first();
  const solve = async (name: string, status: string) => {
    await workbench.runCommand('View: Focus First Editor Group');
    await workbench.openFile(name);
    await workbench.codeLens('Solve with Benders').click();
    await panel('header', new RegExp(`${name}.*${status}`)).waitFor();
  };
  const valueAt = async (chart: string, x: number) => {
    await panel(`.chart.${chart} .u-over`).hover({ position: { x, y: 10 } });
    return (await panel('.chart.bounds .u-series:first-child .u-value', /\d/).textContent())!;
  };

  it('draws four charts with one cursor, by iteration or by time, and zooms', async () => {
    await solve('warehouse-location.lp', 'Optimal');
    await workbench.runCommand('View: Toggle Panel Visibility');
    await panel('.legend .unproven').first().waitFor();
    await panel('.advice', /The master took \d+%/).waitFor();
    for (const chart of ['bounds', 'gap', 'cuts', 'time'])
      assert.ok((await colouredPixels(workbench, `.chart.${chart}`)) > 20, chart);
    assert.equal(await valueAt('gap', 3), '#1');
    await press('Zoom in');
    assert.notEqual(await valueAt('gap', 4), '#1');
    await press('By time');
    assert.match(await valueAt('gap', 200), / s$/);
    await press('By iteration');
  });

  it("shows a cut in the model's names from a click on the chart, and links to its rows", async () => {
    await panel('.chart.bounds .u-over').click({ position: { x: 3, y: 20 } });
    await panel('.iterations [aria-selected=true] > :first-child', /^1$/).waitFor();
    await panel('.cut.feasibility', /from block \d, violated by[^]*\d+ open_leeds[^]*>= \d+/)
      .first()
      .waitFor();
    await until(() =>
      panel('.cut')
        .first()
        .evaluate((cut) => {
          const { top, bottom } = cut.getBoundingClientRect();
          return top >= 0 && bottom <= window.innerHeight + 1;
        }),
    );
    // Several rays prove the block infeasible, each with other demands.
    const link = workbench.webview.getByRole('button', { name: /^demand_quiet_/ }).first();
    const name = (await link.textContent())!;
    await link.click();
    await workbench.statusBar(new RegExp(`\\(${name.length} selected\\)`)).waitFor();
  });

  it('has room in the table for the smallest gap', async () => {
    const isCutOff = await panel('.iterations .head > :nth-child(4)').evaluate((cell) => {
      cell.textContent = '<0.0001%';
      const isTooWide = cell.scrollWidth > cell.clientWidth;
      cell.textContent = 'Gap';
      return isTooWide;
    });
    assert.equal(isCutOff, false);
  });

  it('shows values and slack in the model, and marks them as stale on an edit', async () => {
    await editorLine(/slack\s\d/).waitFor();
    await workbench.goToLine(100);
    await editorLine(/open_derby\s*=\s1/).waitFor();
    await workbench.page.keyboard.type(' ');
    await editorLine(/open_derby\s*=\s1\s\(stale\)/).waitFor();
    await workbench.goToLine(1);
    await workbench.codeLens('Last run (stale): optimal, 1930.4').waitFor();
    await workbench.runCommand('File: Revert File');
    await workbench.codeLens('Last run: optimal, 1930.4').waitFor();
  });

  it('searches and sorts the solution, and goes to a variable', async () => {
    await press('Solution', 'tab');
    await workbench.webview.getByRole('searchbox').fill('OPEN');
    await panel('.count', '3 of 65 variables').waitFor();
    await press('Variable');
    await panel('.solution .rows .row:first-child', 'open_bristol').dblclick();
    await workbench.statusBar(/Ln 100,.*\(12 selected\)/).waitFor();
  });

  it('compares methods, and overlays an earlier run', async () => {
    await press('Compare', 'tab');
    await press('Compare methods');
    await panel('.comparison tbody tr', /direct.*Optimal/).waitFor();
    const rows = await panel('.comparison tbody tr').allTextContents();
    assert.equal(rows.filter((row) => /Optimal.*1930\.4/.test(row)).length, 4);
    assert.ok((await colouredPixels(workbench, '.chart.overlay')) > 50);
    await press('Overlay an earlier run');
    await workbench.page
      .locator('.quick-input-list .monaco-list-row', { hasText: 'the same text' })
      .click();
    await panel('.comparison tbody tr').nth(4).waitFor();
  });

  it('shows a conflict in the panel and in the source', async () => {
    await solve('short.lp', 'Infeasible');
    await panel('.explanation', /2 rows and 1 bound cannot all hold.*need.*most.*x <= 3/).waitFor();
    await workbench.page.locator('.squiggly-warning').nth(2).waitFor();
  });

  it('opens a run from a terminal that is cut short, and refuses one of a later version', async () => {
    const path = join(workbench.folder, 'elsewhere.jsonl');
    execFileSync(process.execPath, [
      resolve('dist/cli.js'),
      'solve',
      resolve('examples/lot-sizing.lp'),
      '--events',
      path,
    ]);
    const text = readFileSync(path, 'utf8');
    writeFileSync(path, text.slice(0, -40));
    writeFileSync(
      join(workbench.folder, 'later.jsonl'),
      text.replace('"formatVersion":1', '"formatVersion":9'),
    );
    await workbench.runCommand('Refresh Explorer');
    const open = (name: string) => workbench.chooseInMenu(name, 'Open Run');
    await open('elsewhere.jsonl');
    await panel('header', /lot-sizing.lp.*Cut short.*4047/).waitFor();
    await open('later.jsonl');
    await workbench.page
      .locator('.notification-list-item', { hasText: 'format version 9' })
      .waitFor();
  });

  it('ends a solve on a reload, and keeps its best solution', async () => {
    await solve('hard.lp', 'Running.*Best solution\\d');
    const seen = Number(await panel('dd.best').textContent());
    await workbench.reload();
    await panel('header', /hard.lp.*Best solution\d/).waitFor();
    assert.ok(Number(await panel('dd.best').textContent()) <= seen);
    await press('Solution', 'tab');
    await panel('.count', /of 1,277 variables/)
      .first()
      .waitFor();
  });

  it('keeps its runs through a reload, and opens one from the list', async () => {
    await workbench.runCommand('Focus on Runs View');
    await workbench.page
      .getByRole('treeitem', { name: /warehouse-location.lp.*classic · optimal/s })
      .click();
    await panel('header', /warehouse-location.lp.*Optimal.*method classic/).waitFor();
    await press('Convergence', 'tab');
    await panel('.iterations .rows .row').first().click();
    await panel('.cut').first().waitFor();
  });
});
