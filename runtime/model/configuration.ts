/** What an instance's configuration means for its component. Pure, so that tools can share it. */
import { copyOf } from './allocation.js';
import { own, resolveFilters } from './instance-filters.js';
import type { ComponentEntry, PropertyEntry, ProvidesEntry } from './manifest.js';
import type { Configuration } from './types.js';

export interface Settings {
  config: Configuration;
  /** The converted value of each of the component's properties; undefined if not configured. */
  values: unknown[];
  /** The filter of each of its dependencies, `from` included; empty if there is none. */
  filters: string[];
}

export function withName(config: Configuration, name: unknown): Configuration {
  const named = copyOf(config);
  named['instance.name'] = name;
  return named;
}

/** Throws an error that names the faulty key. */
export function resolveSettings(component: ComponentEntry, config: Configuration): Settings {
  rankingOf(config);
  const filters = resolveFilters(component, config);
  return { config, filters, values: configuredValues(component, config) };
}

/** The converted value of each of the component's properties; undefined if not configured. */
export function configuredValues({ properties }: ComponentEntry, config: Configuration): unknown[] {
  return properties.map((property) => configuredValue(property, config));
}

/** The properties of one of an instance's services. `current` holds what its object has assigned. */
export function serviceProperties(
  component: ComponentEntry,
  service: ProvidesEntry,
  { config, values }: Pick<Settings, 'config' | 'values'>,
  current: readonly unknown[] = values.map((value, i) => value ?? component.properties[i]!.value),
): Record<string, unknown> {
  let properties = copyOf(service.properties);
  const set = (key: string, value: unknown) => {
    if (value != null) properties = { ...properties, [key]: value };
  };
  if (component.propagation) {
    for (const key of Object.keys(config).filter(propagates))
      set(key, values[component.properties.findIndex(({ name }) => name === key)] ?? config[key]);
  }
  const [pid, ranking] = [config['service.pid'], rankingOf(config)];
  if (pid != null) properties['service.pid'] = pid;
  if (ranking != null) properties['service.ranking'] = ranking;
  component.properties.forEach(({ name, published }, index) => {
    if (published && (service.published?.includes(index) ?? true)) set(name, current[index]);
  });
  properties['instance.name'] = config['instance.name'];
  properties['factory.name'] = component.name;
  return properties;
}

/** As in OSGi, a key that starts with a dot is private. */
export const propagates = (key: string): boolean => !/^(\.|requires\.(filters|from)$)/.test(key);

export function rankingOf({ 'service.ranking': ranking }: Configuration): unknown {
  if (ranking == null || typeof ranking === 'number') return ranking;
  const number = typeof ranking === 'object' ? undefined : numberIn(`${ranking as string}`);
  if (number === undefined) throw mismatch('service.ranking', 'number', ranking);
  return number;
}

const numberIn = (text: string): number | undefined =>
  text.trim() && !Number.isNaN(Number(text)) ? Number(text) : undefined;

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
    if (type === 'number' && numberIn(text) !== undefined) return Number(text);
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
