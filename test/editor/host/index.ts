import Mocha from 'mocha';

/** VS Code calls this inside its extension host, under either launcher. */
export async function run() {
  const mocha = new Mocha({ timeout: 90_000, slow: 90_000, color: false, failZero: true });
  // The tests are in this bundle, not in files for Mocha to load, so it must set its globals now.
  mocha.suite.emit('pre-require', globalThis, 'host-suite', mocha);
  // The first needs the extension not to be active yet, and the last deactivates it.
  await import(/* webpackMode: "eager" */ './activation.test');
  await import(/* webpackMode: "eager" */ './diagnostics.test');
  await import(/* webpackMode: "eager" */ './features.test');
  await import(/* webpackMode: "eager" */ './solve.test');
  await import(/* webpackMode: "eager" */ './partition.test');
  await import(/* webpackMode: "eager" */ './other-files.test');
  await import(/* webpackMode: "eager" */ './runs.test');
  await import(/* webpackMode: "eager" */ './faults.test');
  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} editor tests failed.`);
}
