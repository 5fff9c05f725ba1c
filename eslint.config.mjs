import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

const EDITOR = ['vscode', 'vscode-languageclient', 'vscode-languageclient/*'];
const PROTOCOL = ['vscode-languageserver*', 'vscode-languageserver/*'];
const OUTSIDE_CORE = ['**/client/**', '**/server/**', ...EDITOR, ...PROTOCOL];
const folders = (...names) => names.map((name) => `**/${name}/**`);

/** The folders of `core`, from the lowest up. */
const LAYERS = [
  'model',
  'stochastic',
  'formats',
  'analysis',
  'decomposition',
  'prepare',
  'project',
  'files',
  'run',
  'engine',
];
/** The engine's rooms, from the lowest up. A room imports none that comes after it. */
const ROOMS = [
  'lp',
  'plan',
  'progress',
  'explain',
  'blocks',
  'master',
  'search',
  'methods',
  'studies',
  'cluster',
  'hosts',
];
/** Likewise the parts of `search`, which its own files put together. */
const SEARCH_PARTS = ['cuts', 'tree', 'heuristics', 'descent', 'chained'];
const after = (names, name) => folders(...names.slice(names.indexOf(name) + 1));
const outsideLayer = (layer) => [...OUTSIDE_CORE, 'highs', ...after(LAYERS, layer)];
const outsideRoom = (room) => [...OUTSIDE_CORE, 'highs', ...after(ROOMS, room)];

/** The layers of docs/architecture.md: what the files of each may not import. */
const FORBIDDEN_IMPORTS = {
  ...Object.fromEntries(
    ['model', 'stochastic', 'formats', 'analysis', 'decomposition'].map((layer) => [
      `core/${layer}/**`,
      outsideLayer(layer),
    ]),
  ),
  'core/prepare/**': [...outsideLayer('prepare'), 'node:*'],
  'core/project/**': [...outsideLayer('project'), 'node:fs', 'node:fs/*'],
  'core/files/**': [...OUTSIDE_CORE, 'highs', ...folders('prepare', 'engine')],
  'core/run/**': [...OUTSIDE_CORE, 'highs', 'node:*', ...folders('prepare', 'engine')],
  'core/protocol/**': [...OUTSIDE_CORE, 'highs', 'node:*', ...folders('prepare', 'engine')],
  ...Object.fromEntries(ROOMS.map((room) => [`core/engine/${room}/**`, outsideRoom(room)])),
  ...Object.fromEntries(
    SEARCH_PARTS.map((part) => [
      `core/engine/search/${part}/**`,
      [...outsideRoom('search'), ...after(SEARCH_PARTS, part)],
    ]),
  ),
  'core/engine/lp/highs.ts': [...OUTSIDE_CORE, ...after(ROOMS, 'lp')],
  'server/**': ['highs', ...EDITOR, ...folders('client', 'engine')],
  'client/extension/**': ['highs', ...PROTOCOL, ...folders('server', 'cli', 'webview')],
  'client/cli/**': ['highs', ...EDITOR, ...PROTOCOL, ...folders('server', 'extension', 'webview')],
  'client/library/**': [
    'highs',
    ...EDITOR,
    ...PROTOCOL,
    ...folders('server', 'extension', 'webview', 'cli'),
  ],
  'client/webview/**': [
    'highs',
    'node:*',
    ...EDITOR,
    ...PROTOCOL,
    ...folders('server', 'extension', 'cli', 'engine'),
  ],
};

/** A package is matched by its exact name, so that a file of ours may share it. */
function restriction(names) {
  const isPattern = (name) => name.includes('*');
  return {
    paths: names.filter((name) => !isPattern(name)),
    patterns: names.filter(isPattern),
  };
}

export default defineConfig(
  { ignores: ['dist', 'out', '.code-server', '.vscode-test'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['{core,client,server,scripts}/**/*.ts'],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // An `async` with no `await` is how a synchronous class meets an asynchronous interface.
      '@typescript-eslint/require-await': 'off',
    },
  },
  ...Object.entries(FORBIDDEN_IMPORTS).map(([files, names]) => ({
    files: [files],
    rules: { 'no-restricted-imports': ['error', restriction(names)] },
  })),
  // The console would not notice a full disk. See client/cli/output.ts.
  { files: ['client/cli/**'], rules: { 'no-console': 'error' } },
  {
    files: ['webpack.config.js', 'scripts/*.js'],
    languageOptions: { sourceType: 'commonjs', globals: { __dirname: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
);
