// Manifests written by hand, for shapes too large or too odd to compile.
import { checkWiring } from '../../dist/esm/cli/check/report.js';
import { joinManifests } from '../../dist/esm/cli/wiring/application.js';
import { predict } from '../../dist/esm/cli/wiring/predict.js';

/** `requires` holds specifications, or dependency entries with at least a specification. */
export function component(name, { provides, properties = {}, requires = [], ...rest } = {}) {
  const file = `src/${name}.ts`;
  return {
    name,
    className: name,
    module: `${name}.js`,
    export: name,
    immediate: !provides,
    callbacks: {},
    properties: [],
    provides: provides && { specifications: [provides].flat(), properties, strategy: 'singleton' },
    dependencies: requires.map((each, index) => ({
      id: `d${index}`,
      aggregate: false,
      optional: false,
      policy: 'dynamic',
      source: { file, line: index + 2, column: 3 },
      ...(typeof each === 'string' ? { specification: each } : each),
    })),
    source: { file, line: 1, column: 1 },
    ...rest,
  };
}

/** Each component has one instance, of its own name, unless `rest` says otherwise. */
export const manifestOf = (components, rest = {}) => ({
  formatVersion: 1,
  package: 'app',
  components,
  instances: components.map(({ name, source }) => ({ component: name, name, config: {}, source })),
  bases: [],
  registrations: [],
  creations: [],
  ...rest,
});

/** What one source file adds to a manifest, so that one build can serve many applications. */
export const partOf = (manifest, file) =>
  Object.fromEntries(
    Object.entries(manifest).map(([key, value]) => [
      key,
      Array.isArray(value) ? value.filter(({ source }) => source.file === file) : value,
    ]),
  );

export const predictionOf = (manifest, externals) => predict(joinManifests([manifest], externals));

export const reportOf = (manifest, externals) => checkWiring(predictionOf(manifest, externals));

/** A shop with every kind of node and edge, and two faults. */
export const SHOP = manifestOf(
  [
    component('Server', { requires: [{ specification: 'app#Route', aggregate: true }, 'app#Log'] }),
    component('Catalog', {
      provides: 'app#Route',
      requires: ['app#Store', { specification: 'app#Cache', optional: true }],
    }),
    component('Checkout', { provides: 'app#Route', requires: ['app#Store', 'app#Payments'] }),
    component('Billing', {
      provides: 'app#Payments',
      requires: [{ specification: 'app#Gateway', filter: '(curency=EUR)' }],
    }),
    component('CardGateway', { provides: 'app#Gateway', properties: { currency: 'EUR' } }),
    component('Postgres', { provides: 'app#Store', requires: ['app#Log'] }),
    component('ConsoleLog', { provides: 'app#Log' }),
    component('Reports', { provides: 'app#Route', requires: ['app#Clock'] }),
    component('Mailer', { requires: ['app#Transport'] }),
    component('Audit', {
      requires: [{ specification: 'app#Sink', optional: true, aggregate: true }],
    }),
  ],
  {
    registrations: [
      {
        specifications: ['app#Clock'],
        properties: {},
        source: { file: 'src/main.ts', line: 9, column: 1 },
      },
    ],
  },
);

/** Number i needs i/2 and i/3, every fourth needs the logger, and number 37 lacks a provider. */
export const layered = (count) =>
  manifestOf(
    Array.from({ length: count }, (_, i) =>
      component(`Part${i}`, {
        provides: `app#Api${i}`,
        requires: [
          ...new Set(i ? [i >> 1, Math.floor(i / 3), ...(i % 4 ? [] : [0])] : []),
          ...(i === 37 ? ['Missing'] : []),
        ].map((each) => `app#Api${each}`),
      }),
    ),
  );

/** Text that would be markup, code or a terminal command in some format. */
export const HOSTILE = [
  "\"]; n0 --> n0 %% 'quoted' \\N \\",
  '</script><script>window.ran=1</script>',
  '<img src=x onerror="window.ran=1">]]>',
  'two\nlines\r\u2028\u001b[31m\u009b\u202e',
  '`**b**` &lt; #35; $$x$$ fa:fa-car',
];

/** Each hostile text names a provider, and is the specification and filter of a failing consumer. */
export const HOSTILE_MANIFEST = manifestOf(
  HOSTILE.flatMap((text, index) => [
    component(text, { provides: text, properties: { [text]: text } }),
    component(`user${index}`, {
      requires: [{ specification: text, filter: `(key=${text.replace(/[\\*()]/g, '\\$&')})` }],
    }),
  ]),
  { package: HOSTILE[1] },
);
