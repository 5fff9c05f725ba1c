import assert from 'node:assert/strict';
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
    await press('Rows', 'tab');
    await press('Find the prices');
    await panel('.priced-rows .row', /^need_1320$/).waitFor();
    await workbench.page.locator('.view-line', { hasText: /slack\s0,\sdual\s32/ }).waitFor();
  });

  it('starts warm after an edit, and shows what moved', async () => {
    await workbench.goToLine(3);
    await workbench.page.keyboard.press('End');
    await workbench.page.keyboard.type(' - 80 shed');
    await workbench.codeLens('Solve with Benders').click();
    await press('Compare', 'tab');
    await panel('.moves', /1 decision moved.*plant104-6/).waitFor();
    assert.match(
      workbench.readOutput('Benders'),
      /Starting from the last run.*\n[^]*1 of 2 blocks has changed/,
    );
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

  it('goes on with a run that was stopped', async () => {
    await workbench.runCommand('View: Focus First Editor Group');
    await workbench.openFile('hard.lp');
    await workbench.codeLens('Solve with Benders').click();
    await panel('header', /hard.lp.*Running.*Best solution\d/).waitFor();
    await press('Stop');
    await press('Continue');
    await panel('header', /hard.lp.*Running/).waitFor();
    await press('Convergence', 'tab');
    await panel('.notices', 'Starting from where that run ended').waitFor();
    await press('Stop');
  });
});
