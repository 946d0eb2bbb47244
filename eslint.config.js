import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const NODE_GLOBALS = Object.keys(globals.node).filter((name) => !(name in globals.browser));

/** Static imports, re-exports, `import()` and import types alike. */
function forbidImports(pattern, message) {
  // A selector's regular expression cannot hold a slash.
  const regex = pattern.replaceAll('/', '\\x2f');
  const selector = `:matches(ImportExpression, TSImportType) > Literal[value=/${regex}/]`;
  return {
    'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
    'no-restricted-syntax': ['error', { selector, message }],
  };
}

/** The folders of the `ipojo` entry. Each imports only from those before it. */
const LAYERS = ['filter', 'model', 'flow', 'registry', 'instance', 'handlers', 'container'];

const layerRules = LAYERS.map((layer, index) => {
  const below = LAYERS.slice(0, index).join('|') || '$^';
  const nested = layer === 'handlers' ? '(\\.\\./)?' : '';
  return {
    files: [`runtime/${layer}/**/*.ts`],
    rules: forbidImports(
      `^(?!\\./|\\.\\./${nested}(${below})/)`,
      `runtime/${layer} imports only from the folders before it in: ${LAYERS.join(', ')}.`,
    ),
  };
});

export default defineConfig(
  globalIgnores(['**/dist/', 'test/compatibility/*-1/']),
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^_$' }] } },
  {
    files: ['{runtime,transformer,cli}/**/*.{ts,cts}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },

  // Imports run one way: cli → transformer → runtime.
  {
    files: ['runtime/**/*.ts'],
    ignores: ['runtime/node/**'],
    rules: {
      ...forbidImports('^[^.]|/(transformer|cli|node)/', 'The runtime imports only itself.'),
      'no-restricted-globals': ['error', ...NODE_GLOBALS],
    },
  },
  layerRules,
  {
    files: ['runtime/remote/**/*.ts'],
    rules: forbidImports(
      '^(?!\\.|devalue$)|/(transformer|cli|node)/',
      'ipojo/remote imports only the runtime and its serialiser.',
    ),
  },
  {
    files: ['runtime/react/**/*.ts'],
    rules: forbidImports(
      '^(?!\\.\\./index\\.js$|react$)',
      'ipojo/react imports only the public API and React.',
    ),
  },
  {
    files: ['runtime/node/**/*.ts'],
    rules: forbidImports(
      '^(?!\\.|node:)|/(transformer|cli)/',
      'ipojo/node imports only the runtime and Node.',
    ),
  },
  {
    // Loaded only when they are used, so they may use libraries.
    files: ['runtime/node/{formats,instances,modules,plugins}/*.ts'],
    rules: forbidImports('/(transformer|cli)/', 'The runtime never imports the tools.'),
  },
  {
    files: ['transformer/**/*.{ts,cts}'],
    rules: forbidImports(
      '^ipojo(/|$)|/cli/|/runtime/(?!(model/(manifest|needs|interceptor|call-kinds|service-table|errors)|filter/(parser|matcher)|node/formats/.*)\\.js$)',
      'The transformer takes only the file formats, filters and errors from the runtime.',
    ),
  },
);
