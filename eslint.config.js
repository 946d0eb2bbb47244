import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const forbidImports = (regex, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
});

export default defineConfig(
  globalIgnores(['**/dist/', 'test/node/format-1/woven/']),
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{runtime,transformer,cli}/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },

  // Imports run one way: cli → transformer → runtime.
  {
    files: ['runtime/**/*.ts'],
    ignores: ['runtime/node/**'],
    rules: {
      ...forbidImports('^[^.]|/(transformer|cli|node)/', 'The runtime imports only itself.'),
      'no-restricted-globals': ['error', 'process', 'Buffer', 'require', 'setImmediate'],
    },
  },
  {
    files: ['runtime/node/**/*.ts'],
    rules: forbidImports(
      '^(?!\\.|node:)|/(transformer|cli)/',
      'ipojo/node imports only the runtime and Node.',
    ),
  },
  {
    files: ['transformer/**/*.ts'],
    rules: forbidImports(
      '/cli/|/runtime/(?!(manifest|filter|filter-parser)\\.js$)',
      'The transformer takes only the manifest format and the filter parser from the runtime.',
    ),
  },
);
