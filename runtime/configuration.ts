/** What an instance's configuration means for its component. Pure, so that tools can share it. */
import type { Properties } from './filter.js';
import { escapeFilterValue } from './filter-parser.js';
import type { ComponentEntry, DependencyEntry, PropertyEntry } from './manifest.js';

export type Configuration = Readonly<Record<string, unknown>>;

export interface Settings {
  config: Configuration;
  /** The converted value of each of the component's properties; undefined if not configured. */
  values: unknown[];
  /** The filter of each of its dependencies, `from` included; empty if there is none. */
  filters: string[];
}

const OVERRIDES = ['requires.filters', 'requires.from'] as const;

/** Throws an error that names the faulty key. */
export function resolveSettings(component: ComponentEntry, config: Configuration): Settings {
  const { dependencies, properties } = component;
  for (const key of OVERRIDES) {
    const overrides = config[key] ?? {};
    if (typeof overrides !== 'object') throw new Error(`${key} must map dependency ids to text`);
    for (const id of Object.keys(overrides)) {
      if (dependencies.some((dependency) => namesOf(dependency).includes(id))) continue;
      const known = dependencies.map((dependency) => dependency.id).join(', ') || 'none';
      throw new Error(`${key} names the unknown dependency "${id}" (known: ${known})`);
    }
  }
  const values = properties.map((property) => configuredValue(property, config));
  const substitute = (text: string, escape: (value: string) => string) =>
    text.replace(/\\.|\$\{([^{}]*)\}/g, (match, key?: string) => {
      if (key === undefined) return match;
      const value = own(config, key) ?? properties.find(({ name }) => name === key)?.value;
      if (value == null) throw new Error(`${text} needs the configuration key "${key}"`);
      return escape(`${value as string}`);
    });
  const filters = dependencies.map((dependency) => {
    const [filter, from] = OVERRIDES.map((key, index) => {
      const override = namesOf(dependency).map((name) => own(config[key], name));
      const text = override.find((value) => value != null) ?? dependency[index ? 'from' : 'filter'];
      return substitute(
        `${(text as string | undefined) ?? ''}`,
        index ? String : escapeFilterValue,
      );
    }) as [string, string];
    const name = escapeFilterValue(from);
    const byName = from && `(|(instance.name=${name})(service.pid=${name}))`;
    return filter && byName ? `(&${byName}${filter})` : filter || byName;
  });
  return { config, values, filters };
}

/** The properties of an instance's services. `current` holds what its object has assigned. */
export function serviceProperties(
  component: ComponentEntry,
  { config, values }: Settings,
  current: readonly unknown[] = values.map((value, i) => value ?? component.properties[i]!.value),
): Properties {
  let properties: Record<string, unknown> = { ...component.provides?.properties };
  for (const [index, { name, published }] of component.properties.entries()) {
    if (published && current[index] != null) properties = { ...properties, [name]: current[index] };
  }
  const isField = (key: string) => component.properties.some((p) => p.published && p.name === key);
  for (const key of ['service.pid', 'service.ranking']) {
    const value = config[key];
    if (value == null || isField(key)) continue;
    properties[key] = convert(key, key === 'service.pid' ? 'any' : 'number', value);
  }
  properties['instance.name'] = config['instance.name'];
  properties['factory.name'] = component.name;
  return properties;
}

function own(record: unknown, key: string): unknown {
  return record && Object.hasOwn(record, key) ? (record as Configuration)[key] : undefined;
}

/** An override may name a dependency by its id or by its field. */
const namesOf = ({ id, field }: DependencyEntry): string[] =>
  field ? [id, field.replace(/^.*#/, '#'), field.replace(/^.*#/, '')] : [id];

function configuredValue(property: PropertyEntry, config: Configuration): unknown {
  const { name, type, choices, mandatory } = property;
  const given = own(config, name);
  if (given == null) {
    if (mandatory) throw new Error(`the mandatory property "${name}" is not configured`);
    return given;
  }
  const value = convert(name, type, given);
  if (choices && !choices.includes(value as string))
    throw mismatch(name, choices.join(' | '), given);
  return value;
}

function convert(name: string, type: string, value: unknown): unknown {
  if (type === 'any' || typeof value === type) return value;
  if (type.endsWith('[]')) {
    return listOf(value).map((item) => convert(name, type.slice(0, -2), item));
  }
  if (typeof value !== 'object') {
    const text = `${value as string}`.trim().toLowerCase();
    if (type === 'string') return `${value as string}`;
    if (type === 'number' && text && !Number.isNaN(Number(text))) return Number(text);
    if (type === 'bigint' && /^[+-]?\d+$/.test(text)) return BigInt(text);
    if (type === 'boolean' && /^(true|false)$/.test(text)) return text === 'true';
  }
  throw mismatch(name, type, value);
}

/** Text lists are written `a, b`, `{a, b}` as in Java iPOJO, or `["a", "b"]`. */
function listOf(value: unknown): unknown[] {
  if (typeof value !== 'string') return Array.isArray(value) ? value : [value];
  try {
    if (value.trim().startsWith('[')) return JSON.parse(value) as unknown[];
  } catch {
    // Not JSON, so the brackets only enclose the list.
  }
  const items = value
    .trim()
    .replace(/^[[{](.*)[\]}]$/s, '$1')
    .trim();
  return items ? items.split(',').map((item) => item.trim()) : [];
}

function mismatch(name: string, expected: string, value: unknown): Error {
  const shown = typeof value === 'object' ? 'an object' : `"${value as string}"`;
  return new TypeError(`the property "${name}" takes ${expected}, not ${shown}`);
}
