import assert from 'node:assert/strict';
import { Workbench } from '../support/workbench';

/** Gives the suite an editor of its own with the packed extension, and ends it with a test that nothing left the machine. */
export function useWorkbench(options: Parameters<Workbench['start']>[0] = {}) {
  const workbench = new Workbench();
  const requestsToOutside: string[] = [];
  before(async () => {
    await workbench.start({ vsix: 'benders-studio.vsix', ...options });
    workbench.page.context().on('requestfailed', (request) => {
      if (!/^(?:http:\/\/127\.0\.0\.1|blob:|data:)/.test(request.url()))
        requestsToOutside.push(request.url());
    });
    await workbench.open();
  });
  afterEach(async function () {
    if (this.currentTest?.state === 'failed')
      await workbench.page.screenshot({ path: `out/failed ${this.currentTest.title}.png` });
  });
  after(async () => {
    await workbench.stop();
    assert.deepEqual(requestsToOutside, []);
  });
  return workbench;
}

/** How many pixels of a canvas have a colour, which axes, frames and grids do not. */
export function colouredPixels(workbench: Workbench, selector: string) {
  return workbench.webview.locator(`${selector} canvas`).evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    return data.filter(
      (red, at) =>
        at % 4 === 0 &&
        data[at + 3] > 200 &&
        Math.abs(red - data[at + 1]) + Math.abs(red - data[at + 2]) > 50,
    ).length;
  });
}
