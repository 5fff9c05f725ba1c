import assert from 'node:assert/strict';
import { until } from '../support/workbench';
import { colouredPixels, useWorkbench } from './use-workbench';

describe('the answer of a run', () => {
  const workbench = useWorkbench({ settings: { 'benders.gap': 1e-8 } });
  const panel = (selector: string, hasText?: string | RegExp) =>
    workbench.webview.locator(selector, { hasText });
  const press = (name: string, role: 'button' | 'tab' = 'button') =>
    workbench.webview.getByRole(role, { name }).first().click();
  const solve = async (name: string) => {
    await workbench.runCommand('View: Focus First Editor Group');
    await workbench.openFile(name);
    await workbench.codeLens('Solve with Benders').click();
    await panel('header', new RegExp(`${name}.*Optimal`)).waitFor();
  };

  const countSolves = () => workbench.readOutput('Benders').match(/^Solving /gm)!.length;
  const listedRuns = () =>
    workbench.page.locator(
      '[id="workbench.view.extension.benders"] [role=treeitem][aria-level="2"]',
    );
  const typeAtEndOf = async (line: number, text: string) => {
    await workbench.goToLine(line);
    await workbench.page.keyboard.press('End');
    await workbench.page.keyboard.type(text);
  };
  const MOVED = /1 decision moved.*plant104-6/;

  it('opens with the decisions, and plots a family', async () => {
    await solve('peak.lp');
    await panel('.brief', /Decisions.*plant 10.*Objective.*plant 9\d/).waitFor();
    await press('Solution', 'tab');
    await panel('.costs', /run_\*28/).waitFor();
    await press('Families', 'tab');
    await panel('.family .rows .row', /^24$/).waitFor();
    await workbench.webview.getByLabel('Stacked').check();
    await panel('.series-legend', 'Block boundary').waitFor();
    assert.ok((await colouredPixels(workbench, '.family-plot')) > 1000);
  });

  it('finds the prices, and shows them in a table and in the text', async () => {
    await workbench.webview.getByLabel('Keep series').check();
    await press('Rows', 'tab');
    await press('Find the prices');
    await panel('.priced-rows .row', /^need_1320$/).waitFor();
    await workbench.page.locator('.view-line', { hasText: /slack\s0,\sdual\s32/ }).waitFor();
  });

  it('keeps the series of several families when it is solved again', async () => {
    await press('Families', 'tab');
    await workbench.webview
      .getByLabel('Family', { exact: true })
      .selectOption({ label: 'dual of need_* (2)' });
    const legend = panel('.series-legend', /run_\*.*dual of need_\*/);
    await legend.waitFor();
    await legend.evaluate((own) => own.replaceChildren());
    await workbench.runCommand('Benders: Find the Prices');
    await legend.waitFor();
  });

  it('starts warm after an edit, and shows what moved', async () => {
    await typeAtEndOf(3, ' - 80 shed');
    await panel('.change', 'peak.lp has changed since this run').waitFor();
    await workbench.codeLens('Solve with Benders').click();
    await panel('dd.best', /^256$/).waitFor();
    await press('Compare', 'tab');
    await panel('.moves', MOVED).waitFor();
    assert.match(
      workbench.readOutput('Benders'),
      /Starting from the last run.*\n[^]*1 of 2 blocks has changed/,
    );
  });

  it('still compares with the run before the edit after an infeasible solve', async () => {
    await typeAtEndOf(8, ' never: plant <= -1');
    await workbench.codeLens('Solve with Benders').click();
    await panel('.status', 'Infeasible').waitFor();
    await workbench.goToLine(8);
    await workbench.page.keyboard.press('Shift+End');
    await workbench.page.keyboard.type(' need_2: run_2 >= 4');
    await workbench.codeLens('Solve with Benders').click();
    await panel('.status', 'Optimal').waitFor();
    await press('Compare', 'tab');
    await panel('.moves', MOVED).waitFor();
  });

  it('shows the log of an earlier run, and does not price the edited text under it', async () => {
    await workbench.runCommand('Focus on Runs View');
    await listedRuns().last().click();
    await panel('header', /peak.lp has changed.*Best solution328/).waitFor();
    await press('Show the log');
    await until(() => /Objective +328\n/.test(workbench.readOutput('Benders Earlier Run')));

    const solves = countSolves();
    await press('Rows', 'tab');
    await press('Find the prices');
    const offer = workbench
      .notification('peak.lp has changed since this run')
      .getByRole('button', { name: 'Solve the Edited Text' });
    await offer.waitFor();
    assert.equal(countSolves(), solves);
    await offer.click();
    await panel('.priced-rows .row', /^need_1200$/).waitFor();
    await panel('.change').waitFor({ state: 'hidden' });
  });

  it('tells runs apart by how their lines begin, and brings a deleted one back', async () => {
    const labels = () => listedRuns().locator('.label-name').allTextContents();
    await until(async () => /· 256$/.test((await labels())[0]));
    const before = await labels();
    assert.match(before.at(-1)!, /\d\d:\d\d.* · 328$/);
    await listedRuns().last().hover();
    await listedRuns().last().getByRole('button', { name: 'Delete Run' }).click();
    await until(async () => (await labels()).length === before.length - 1);
    await workbench
      .notification('Deleted the run of peak.lp')
      .getByRole('button', { name: 'Undo' })
      .click();
    await until(async () => (await labels()).length === before.length);
    await listedRuns().last().click();
    await panel('dd.best', /^328$/).waitFor();
    await workbench.runCommand('View: Show Explorer');
  });

  it('shows the worst scenario under its name, and assesses the model', async () => {
    await solve('farm.cor');
    await press('Scenarios', 'tab');
    await panel('.histogram .bin').first().waitFor();
    await press('poor');
    await panel('.scenario-values .row', /^quota4000$/).waitFor();
    await press('Assess');
    await panel('.assessment', /EVPI7015\.5[56].*VSS1150/).waitFor();
  });

  it("does not put an edited model's assessment under the run", async () => {
    await typeAtEndOf(24, '0');
    await press('Assess');
    await workbench
      .notification('farm.cor has changed since this run')
      .getByRole('button', { name: 'Assess the Edited Text' })
      .click();
    await until(() => /EVPI +7015\.5[^]*EVPI +(?!7015)\d/.test(workbench.readOutput('Benders')));
    assert.match((await panel('.assessment').textContent())!, /EVPI7015\.5/);
  });

  it('goes on with a run that was stopped, once for a double click', async () => {
    await workbench.runCommand('View: Focus First Editor Group');
    await workbench.openFile('hard.lp');
    await workbench.codeLens('Solve with Benders').click();
    await panel('header', /hard.lp.*Running.*Best solution\d/).waitFor();
    await press('Stop');
    const solves = countSolves();
    await workbench.webview.getByRole('button', { name: 'Continue' }).dblclick({ delay: 100 });
    await panel('header', /hard.lp.*Running/).waitFor();
    await press('Convergence', 'tab');
    await panel('.notices', 'Starting from where that run ended').waitFor();
    await panel('header', /Running.*Best solution\d/).waitFor();
    assert.equal(countSolves(), solves + 1);
  });

  it('after a crash, shows the solution that was saved, and goes on from it', async () => {
    await press('Compare', 'tab');
    await press('Overlay an earlier run');
    await workbench.page
      .locator('.quick-input-list .monaco-list-row', { hasText: 'the same text' })
      .click();
    await panel('.comparison tbody tr').nth(1).waitFor();
    await until(() => workbench.storedRunFiles().some((name) => name.endsWith('.checkpoint')));
    await workbench.crashExtensionHost();
    await workbench.reload();

    await panel('header', /hard.lp.*Cut short.*Best solution\d/).waitFor();
    await panel('.comparison tbody', /Stopped.*Cut short/).waitFor();
    const saved = Number(await panel('dd.best').textContent());
    await press('Solution', 'tab');
    await panel('.count', /of 1,277 variables/)
      .first()
      .waitFor();
    await press('Show the log');
    await until(() =>
      /hard.lp[^]*The run was cut short/.test(workbench.readOutput('Benders Earlier Run')),
    );
    await press('Continue');
    await panel('header', /Running.*Best solution\d/).waitFor();
    assert.ok(Number(await panel('dd.best').textContent()) <= saved);
    await press('Stop');
  });
});
