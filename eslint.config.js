import js from '@eslint/js';
import tseslint from 'typescript-eslint';

// A layer may import only from the layers after it.
const layers = [
  'cli',
  'api',
  'plot',
  'expand',
  'jobs',
  'engine',
  'formats',
  'variants',
  'map',
  'screen',
  'finders',
  'founder',
  'haplotypes',
  'graph',
  'text',
  'io',
  'memory',
];

export default tseslint.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['src/**', 'workers/**', 'bench/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layers.slice(1).map((layer, above) => ({
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: `\\.\\./(${layers.slice(0, above + 1).join('|')})/`, message: 'Imports point down.' }] },
      ],
    },
  })),
);
