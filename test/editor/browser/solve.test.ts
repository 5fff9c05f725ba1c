import assert from 'node:assert/strict';
import { until } from '../support/workbench';
import { colouredPixels, useWorkbench } from './use-workbench';

describe('the installed .vsix, used through a browser', () => {
  // The classic method stalls on the hard model at once, so the advice comes soonest.
  const workbench = useWorkbench({ settings: { 'benders.method': 'classic' } });
  const status = (text: string) =>
    workbench.webview.locator('.status', { hasText: text }).waitFor();
  const statusBar = (text: RegExp) => workbench.statusBar(text).waitFor();

  it('underlines a mistake, and does not solve it', async () => {
    await workbench.openFile('broken.lp');
    await workbench.page.locator('.monaco-editor .squiggly-error').first().waitFor();
    await workbench.runCommand('Solve with Benders');
    await workbench.page
      .locator('.notification-list-item', { hasText: 'broken.lp has errors' })
      .waitFor();
    await statusBar(/Ln 4, Col 13/);
    await workbench.runCommand('Notifications: Clear All Notifications');
  });

  it('solves from the code lens, with a log, drawn charts and the status bar', async () => {
    await workbench.openFile('warehouse-location.lp');
    await workbench.codeLens('Solve with Benders').click();
    await status('Optimal');
    await statusBar(/Benders: optimal/);
    await workbench.page.locator('.part.panel .view-line', { hasText: /\S/ }).first().waitFor();
    for (const chart of ['bounds', 'gap', 'cuts'])
      assert.ok((await colouredPixels(workbench, `.chart.${chart}`)) > 20, chart);

    const best = await workbench.webview.locator('dd.best').textContent();
    const log = workbench.readOutput('Benders');
    assert.match(
      log,
      /Blocks +3, [^]*iter +phase +lower bound[^]*open_\w+ +1\n[^]*Status +Optimal/,
    );
    assert.ok(log.includes(`Objective   ${best}\n`));
    assert.match(log, /Proof +HiGHS's word/);
    assert.equal(await workbench.webview.locator('.bound-label').textContent(), "HiGHS's bound");
  });

  it('keeps the charts while the panel is hidden', async () => {
    const tab = workbench.page.locator('.tab', { hasText: 'Benders Convergence' });
    await workbench.webview.locator('body').evaluate((body) => (body.dataset.seen = 'before'));
    await tab.click();
    await workbench.runCommand('File: New Untitled Text File');
    await workbench.page.locator('iframe.webview').waitFor({ state: 'hidden' });
    await tab.click();
    await workbench.webview
      .locator('body[data-seen="before"] .status', { hasText: 'Optimal' })
      .waitFor();
    assert.ok((await colouredPixels(workbench, '.chart.bounds')) > 20);
  });

  it("solves from the explorer's menu, shows the live gap, and stops from the chart", async () => {
    await workbench.chooseInMenu('hard.lp', 'Solve with Benders');
    await statusBar(/Benders: gap [\d.]+%/);
    await workbench.webview.getByRole('button', { name: 'Stop' }).click();
    await status('Stopped');
    assert.match((await workbench.webview.locator('dd.best').textContent())!, /^\d+/);
  });

  it('offers a direct solve where decomposition does not pay', async () => {
    await workbench.runCommand('View: Focus First Editor Group');
    await workbench.openFile('hard.lp');
    await workbench.runCommand('Solve with Benders');
    await workbench.webview
      .locator('.advice', { hasText: 'Decomposition is not paying' })
      .waitFor({ timeout: 120_000 });
    await workbench.page
      .locator('.notification-list-item')
      .getByRole('button', { name: 'Solve directly' })
      .waitFor();
    await workbench.runCommand('Notifications: Clear All Notifications');
    await workbench.webview.getByRole('button', { name: 'Solve directly' }).click();
    await workbench.webview
      .locator('.description', { hasText: 'solved directly, not decomposed' })
      .waitFor();
    await workbench.runCommand('Benders: Stop Solving');
    await status('Stopped');
  });

  it("solves from the editor's title bar", async () => {
    await workbench.runCommand('View: Focus First Editor Group');
    await workbench.openFile('bakery-machines.mps');
    await workbench.page
      .locator('.editor-actions')
      .getByRole('button', { name: 'Solve with Benders' })
      .click();
    await workbench.webview.locator('h1', { hasText: 'bakery-machines.mps' }).waitFor();
    await status('Optimal');
  });
});

describe('with the default method', () => {
  const workbench = useWorkbench();
  const panel = (selector: string, hasText: string | RegExp) =>
    workbench.webview.locator(selector, { hasText }).first();

  it('shows the cuts of integers in blocks in the chart and in the details', async () => {
    await workbench.openFile('lots.lp');
    await workbench.codeLens('Solve with Benders').click();
    await panel('.status', 'Optimal').waitFor();
    await panel('.chart.cuts', 'Of those, integer').waitFor();
    const [, iteration] = /^ +(\d+) +\w+(?: +\S+){5} +[1-9]/m.exec(
      workbench.readOutput('Benders'),
    )!;
    await panel('.iterations [role=row]', 'root').click();
    for (let row = 1; row < Number(iteration); row++)
      await workbench.page.keyboard.press('ArrowDown');
    await panel('.cut', 'Integer L-shaped cut from block').scrollIntoViewIfNeeded();
  });

  it('finishes an LP for its prices, and says when a gap leaves its values approximate', async () => {
    await workbench.runCommand('View: Focus First Editor Group');
    await workbench.openFile('hourly-planning.lp');
    await workbench.runCommand('Benders: Find the Prices');
    await panel('header', /hourly-planning.lp.*Optimal/).waitFor();
    await until(() => workbench.readOutput('Benders').includes('complementary to the values'));
    assert.equal(await workbench.webview.locator('.footnote').textContent(), '');

    workbench.setUserSettings({ 'benders.gap': 0.05 });
    await workbench.open();
    await workbench.openFile('hourly-planning.lp');
    await workbench.codeLens('Solve with Benders').click();
    await panel('.footnote', 'Single values are approximate').waitFor();
  });
});
