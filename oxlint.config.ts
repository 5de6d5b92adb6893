import { defineConfig } from 'oxlint';

/** A layer imports only those before it. docs/contributing/architecture.md says what each is for. */
const CORE = [
  'support',
  'model',
  'lp',
  'pruning',
  'schemes',
  'monitor',
  'solve',
  'bounds',
  'agent',
  'evaluate',
  'search',
];
const READERS = ['language', 'formats'];
/** These come after the readers, but work on models alone and may not import them. */
const AFTER_READING = ['options', 'analysis', 'present', 'report'];
const LAYERS = [...CORE, ...READERS, ...AFTER_READING, 'node', 'sweep', 'library', 'cli'];

function layerRules(layer: string, at: number) {
  const layers = [...LAYERS.slice(at + 1), 'client', ...(layer === 'cli' ? [] : ['server'])];
  if (AFTER_READING.includes(layer)) layers.push(...READERS);
  const packages = layer === 'language' ? ['vscode$'] : ['langium', 'vscode'];
  const isPortable = at < LAYERS.indexOf('node');
  if (isPortable) packages.push('node:');
  const patterns = [{ regex: `\\.\\./(${layers.join('|')})/` }, { regex: `^(${packages.join('|')})` }];
  const rules = {
    'no-restricted-imports': ['error', { patterns }],
    'no-restricted-globals': isPortable ? ['error', 'process', 'Buffer', 'require'] : 'off',
  } as const;
  return { files: [`src/${layer}/**`], rules };
}

export default defineConfig({
  categories: { correctness: 'error', suspicious: 'error' },
  ignorePatterns: ['dist', 'src/**/kernel', 'src/**/generated'],
  rules: {
    eqeqeq: 'error',
    'prefer-const': 'error',
    'no-shadow': 'off',
    'unicorn/no-array-sort': 'off',
    'unicorn/no-array-reverse': 'off',
    'unicorn/consistent-function-scoping': 'off',
    'unicorn/require-post-message-target-origin': 'off',
  },
  overrides: [
    {
      files: ['src/**', 'server/**', 'client/**'],
      rules: { 'typescript/explicit-module-boundary-types': 'error', 'typescript/no-explicit-any': 'error' },
    },
    ...LAYERS.map(layerRules),
  ],
});
