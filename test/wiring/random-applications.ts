// Random applications as TypeScript source. Each module exports `steps`, its calls on a container.
import fc from 'fast-check';
import { IMPORTS } from '../support/project.js';

export const SERVICES = 'export interface A {}\nexport interface B {}\nexport interface C {}';

const service = fc.constantFrom('A', 'B', 'C');
const colour = fc.constantFrom('red', 'green', 'Red');
const size = fc.integer({ min: 1, max: 3 });
const sometimes = (arbitrary, freq = 2) => fc.option(arbitrary, { nil: undefined, freq });
const rarely = (arbitrary) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const instanceName = fc.constantFrom('i0', 'i1', 'i2', 'x0-0', 'x1-0', 'pid');

const comparison = fc.oneof(
  colour.map((value) => `(colour=${value})`),
  size.chain((value) => fc.constantFrom(`(size>=${value})`, `(SIZE=${value}.0)`)),
  fc.constantFrom('(colour=*)', '(colour=r*)', '(colour~=RED)', '(tags=x)', '(color=red)'),
  fc.constantFrom('(colour=${wanted})', '(service.ranking>=1)', '(objectClass=app#B)'),
);
export const filter = fc.oneof(
  comparison,
  comparison.map((each) => `(!${each})`),
  fc
    .tuple(fc.constantFrom('&', '|'), comparison, comparison)
    .map(([operator, a, b]) => `(${operator}${a}${b})`),
);

const config = fc.record({
  colour: sometimes(colour),
  wanted: rarely(colour),
  size: rarely(size.map(String)),
  'service.pid': rarely(fc.constant('pid')),
  'service.ranking': rarely(size),
});

const dependency = fc.record({
  service,
  shape: fc.constantFrom('scalar', 'scalar', 'aggregate', 'optional'),
  policy: fc.constantFrom('dynamic', 'static', 'dynamic-priority'),
  filter: rarely(filter),
  from: rarely(instanceName),
});

const instance = fc.record({
  config,
  kind: fc.constantFrom('named', 'named', 'numbered', 'created'),
  newFilter: rarely(filter),
  later: rarely(config),
});

const component = fc.record({
  provides: fc.uniqueArray(service, { maxLength: 2 }),
  colour,
  size: sometimes(size),
  tags: sometimes(fc.subarray(['x', 'y'])),
  dependencies: fc.array(dependency, { maxLength: 2 }),
  instances: fc.array(instance, { maxLength: 2 }),
  surprise: rarely(fc.constantFrom('computed', 'assigned', 'controller', 'withheld', 'outside')),
});

const registration = fc.record({
  service,
  properties: fc.record({ colour: sometimes(colour), size: sometimes(size) }),
  surprise: sometimes(fc.constantFrom('computed', 'updated', 'unnamed')),
});

export const application = fc.record({
  components: fc.array(component, { minLength: 3, maxLength: 7 }),
  registrations: fc.array(registration, { maxLength: 1 }),
});

const json = JSON.stringify;

/** With `isDynamic`, it also does the things that a build cannot foresee. */
export function sourceOf({ components, registrations }, prefix, isDynamic) {
  const steps = [];
  const changes = [];
  let named = 0;

  const classes = components.map((each, index) => {
    const name = `${prefix}x${index}`;
    const surprise = isDynamic && each.provides.length ? each.surprise : undefined;
    const decorators = ['@Component'];
    if (each.provides.length)
      decorators.push(`@Provides(${json({ properties: { tags: each.tags } })})`);
    for (const { config, kind, newFilter, later } of each.instances) {
      const own = kind === 'numbered' ? undefined : `${prefix}i${named++}`;
      const overrides = each.dependencies.length && newFilter ? { d0: newFilter } : undefined;
      const full = json({
        ...config,
        'service.pid': config['service.pid'] && `${prefix}pid`,
        'instance.name': own,
        'requires.filters': overrides,
      });
      if (kind === 'created') steps.push(`c.create(${name}, ${full})`);
      else decorators.push(`@Instantiate({ config: ${full} })`);
      if (!isDynamic || !own) continue;
      if (later) changes.push(`c.instance('${own}')!.reconfigure(${json(later)})`);
      if (surprise === 'outside')
        changes.push(
          `{ const o = c.instance<${name}>('${own}')!.object; if (o) o.colour = 'green'; }`,
        );
    }
    const property = each.provides.length ? '@ServiceProperty' : '@Property';
    const members = [
      `${property} colour: string = ${surprise === 'computed' ? 'hidden' : ''}(${json(each.colour)});`,
      `${property} size${each.size ? ` = ${each.size}` : '?: number'};`,
      `@Property wanted = 'red';`,
      ...each.dependencies.map((dependency, index) => fieldOf(dependency, index, prefix)),
      {
        assigned: `@Validate paint() { this.colour = 'green'; }`,
        controller: '@Controller ready = hidden(true);',
        withheld: '@ServiceController offered = hidden(false);',
      }[surprise] ?? '',
    ];
    const heritage = each.provides.length ? `implements ${each.provides.join(', ')}` : '';
    return `${decorators.join(' ')} export class ${name} ${heritage} {\n${members.join('\n')}\n}`;
  });

  for (const { service, properties, surprise } of registrations) {
    const is = (kind) => isDynamic && surprise === kind;
    const specification = is('unnamed') ? `hidden('app#${service}')` : `spec<${service}>()`;
    const given = is('computed')
      ? `{ ...${json(properties)}, colour: hidden('red') }`
      : json(properties);
    const change = is('updated') ? `.setProperties({ colour: 'green' })` : '';
    steps.push(`c.register(${specification}, {}, ${given})${change}`);
  }

  return [
    IMPORTS,
    `import type { A, B, C } from './services.js';`,
    'function hidden<T>(value: T): T { return value; }',
    ...classes,
    'export const steps: ((c: Container) => unknown)[] = [',
    ...[...steps, ...changes].map((step) => `  (c) => ${step},`),
    '];',
  ].join('\n');
}

function fieldOf({ service, shape, policy, filter, from }, index, prefix) {
  const canPick = shape !== 'aggregate' && policy !== 'dynamic-priority';
  const options = json({
    id: `d${index}`,
    policy,
    filter,
    from: canPick && from ? prefix + from : undefined,
  });
  const type = { scalar: `!: ${service}`, aggregate: `!: ${service}[]`, optional: `?: ${service}` };
  return `@Requires(${options}) d${index}${type[shape]};`;
}
