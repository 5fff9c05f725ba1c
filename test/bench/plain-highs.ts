/** The least that a program must do to have HiGHS read the file in its first argument, and then go on. */
const afterReading = (rest: string) => `
  const [, path, gap, limit, algorithm] = process.argv;
  const bytes = require('node:fs').readFileSync(path);
  const data = path.endsWith('.gz') ? require('node:zlib').gunzipSync(bytes) : bytes;
  require('highs')().then((highs) => {
    const model = highs.createModel();
    model.options.set('output_flag', false);
    model.readModel({ format: /\\.lp/.test(path) ? 'lp' : 'mps', data });
    ${rest}
  });`;

export const HIGHS_READER = afterReading(
  'console.log(JSON.stringify({ columns: model.getDimensions().numCols }));',
);

/** The baseline: HiGHS with its own reader and defaults, and none of our preparing or checking. */
export const HIGHS_SOLVER = afterReading(`
    model.options.set({ mip_rel_gap: Number(gap), time_limit: Number(limit) });
    if (algorithm) model.options.set({ solver: algorithm, mip_lp_solver: algorithm });
    const { modelStatus, objectiveSense } = highs.constants;
    const code = model.run().modelStatus;
    const info = (name) => Number(model.info.get(name));
    const hasSolution = info('primal_solution_status') === 2;
    const hasTree = info('mip_node_count') >= 0;
    console.log(JSON.stringify({
      status: code === modelStatus.optimal ? 'optimal' : code === modelStatus.timeLimit ? 'time-limit' : 'other',
      objective: hasSolution ? model.getObjectiveValue() : null,
      bound: hasTree ? info('mip_dual_bound') : null,
      gap: hasTree && hasSolution ? info('mip_gap') : null,
      isMaximizing: model.getObjectiveSense() === objectiveSense.maximize,
    }));`);
