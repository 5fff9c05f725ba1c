const path = require('node:path');
const MinimizerPlugin = require('minimizer-webpack-plugin');
const { BannerPlugin } = require('webpack');
const NoticesPlugin = require('./scripts/notices-plugin');

const dist = path.resolve(__dirname, 'dist');
const notices = new NoticesPlugin(path.join(dist, 'THIRD-PARTY-NOTICES.txt'));

// The licences are in the notices, so no comment has to stay.
const minimizer = (options) =>
  new MinimizerPlugin({
    minify: MinimizerPlugin.esbuildMinify,
    extractComments: false,
    minimizerOptions: { legalComments: 'none', target: 'es2022', ...options },
  });

const common = {
  mode: 'production',
  performance: false,
  stats: 'errors-warnings',
  resolve: {
    extensions: ['.ts', '.js'],
    // The ES build of `highs` would put this folder's absolute path into the bundle.
    alias: { highs$: require.resolve('highs') },
  },
  module: {
    rules: [
      { test: /\.ts$/, loader: require.resolve('./scripts/typescript-loader') },
      { test: /node_modules.seek-bzip.*\.js$/, loader: require.resolve('./scripts/buffer-loader') },
      // These import a sibling bundle at run time, which webpack must leave alone.
      { test: /cli.(?:lsp|cluster)\.ts$/, parser: { import: false } },
      { test: /\.(wasm|css|ttf)$/, type: 'asset/resource', generator: { filename: '[name][ext]' } },
    ],
  },
  // Only comments go. Readable stack traces are worth more than the rest that the .vsix would save.
  optimization: { minimizer: [minimizer({ minify: false })] },
};

const product = [
  {
    ...common,
    name: 'node',
    target: 'node20',
    entry: {
      cli: './client/cli/main.ts',
      extension: './client/extension/main.ts',
      library: './client/library/main.ts',
      server: './server/main.ts',
      'server-jobs': './server/background-jobs.ts',
      solver: ['highs/runtime', './core/engine/hosts/worker-entry.ts'],
    },
    externals: { vscode: 'commonjs vscode' },
    output: { path: dist, library: { type: 'commonjs2' } },
    plugins: [
      new BannerPlugin({ banner: '#!/usr/bin/env node', raw: true, test: 'cli.js' }),
      notices,
    ],
  },
  {
    ...common,
    name: 'cluster',
    target: 'node20',
    entry: { cluster: './core/engine/hosts/cluster-entry.ts' },
    // BullMQ's other back ends and its calendar, and the parts that msgpackr and debug can do without.
    resolve: {
      ...common.resolve,
      alias: {
        ...common.resolve.alias,
        pg: false,
        'cron-parser': false,
        '@valkey/valkey-glide': false,
        'msgpackr-extract': false,
        'supports-color': false,
      },
    },
    module: {
      rules: [
        ...common.module.rules,
        // So that the parts that we do not use are left out.
        { test: /node_modules.bullmq/, sideEffects: false },
      ],
    },
    // It is nearly all other people's code, and the .vsix must stay small.
    optimization: { minimizer: [minimizer({ minify: true })] },
    // For processors in files of their own, which we do not have.
    ignoreWarnings: [{ module: /bullmq.*child-processor/ }],
    output: { path: dist, library: { type: 'commonjs2' } },
    plugins: [notices],
  },
  {
    ...common,
    name: 'webview',
    target: 'web',
    entry: {
      convergence: [
        '@vscode/codicons/dist/codicon.css',
        '@vscode/codicons/dist/codicon.ttf',
        'uplot/dist/uPlot.min.css',
        './client/webview/shared/page.css',
        './client/webview/convergence/convergence.css',
        './client/webview/convergence/answers.css',
        './client/webview/convergence/main.ts',
      ],
      structure: ['./client/webview/structure/structure.css', './client/webview/structure/main.ts'],
    },
    output: { path: path.join(dist, 'webview'), publicPath: '', clean: true },
    plugins: [notices],
  },
];

const editorTests = {
  ...common,
  target: 'node20',
  entry: { 'host-suite': './test/editor/host/index.ts' },
  externals: { vscode: 'commonjs vscode', mocha: 'commonjs mocha' },
  output: { path: path.resolve(__dirname, 'out'), library: { type: 'commonjs2' } },
};

module.exports = (env) => (env.editorTests ? editorTests : product);
