import { getProperty, type Properties } from './matcher.js';
import type { Comparison, FilterNode } from './parser.js';

/** A token's items. Most tokens have one, which then needs no set. */
type Buckets<T> = Map<string, T | Set<T>>;

interface Column<Provider, Query> {
  providers: Buckets<Provider>;
  queries: Buckets<Query>;
}

/** A set, or whatever else ignores an item that it already has. */
interface Found<T> {
  add(item: T): void;
}

/**
 * Pairs providers with the filters that they may match, without visiting the others. A key is
 * indexed once some filter demands that it equal a value. Results still need `matches`.
 */
export class EqualityIndex<
  Provider extends { readonly properties: Properties },
  Query extends { readonly tree: FilterNode | undefined },
> {
  readonly providers: Set<Provider>;
  private readonly unindexed = new Set<Query>();
  private columns: Map<string, Column<Provider, Query>> | undefined;

  constructor(providers: Iterable<Provider> = []) {
    this.providers = new Set(providers);
  }

  /** Adds a provider, or removes it before its properties change. */
  setProvider(provider: Provider, isPresent: boolean): void {
    toggle(this.providers, provider, isPresent);
    if (!this.columns) return;
    for (const [key, column] of this.columns) fileProvider(column, key, provider, isPresent);
  }

  setQuery(query: Query, isPresent: boolean): void {
    const demands = equalities(query.tree);
    if (!demands) return toggle(this.unindexed, query, isPresent);
    for (const { key, parts } of demands) {
      file(this.column(key).queries, token(parts[0]), query, isPresent);
    }
  }

  providersFor(tree: FilterNode | undefined): Set<Provider> {
    const demands = equalities(tree);
    if (!demands) return this.providers;
    const found = new Set<Provider>();
    for (const { key, parts } of demands) collect(this.column(key).providers, parts[0], found);
    return found;
  }

  collectQueries({ properties }: Provider, found: Found<Query>): void {
    for (const query of this.unindexed) found.add(query);
    if (!this.columns) return;
    for (const [key, { queries }] of this.columns) {
      for (const value of valuesOf(properties, key)) collect(queries, value, found);
    }
  }

  private column(anyCaseKey: string): Column<Provider, Query> {
    const key = anyCaseKey.toLowerCase();
    this.columns ??= new Map();
    let column = this.columns.get(key);
    if (!column) {
      this.columns.set(key, (column = { providers: new Map(), queries: new Map() }));
      for (const provider of this.providers) fileProvider(column, key, provider, true);
    }
    return column;
  }
}

/** Equalities of which at least one holds whenever the filter matches. */
function equalities(node: FilterNode | undefined): Comparison[] | undefined {
  if (!node || node.operator === '!') return undefined;
  if ('parts' in node) return node.operator === '=' && node.parts.length === 1 ? [node] : undefined;
  const each = node.operands.map(equalities);
  if (node.operator === '&') return each.find(Boolean);
  return each.every(Boolean) ? (each.flat() as Comparison[]) : undefined;
}

/** Equal for every value and filter text that can match: `10` and " 10.0", `true` and "TRUE". */
function token(value: unknown): string {
  if (typeof value === 'object' || typeof value === 'symbol') return '';
  const text = `${value as string}`.trim().toLowerCase();
  return Number.isNaN(Number(text)) ? text : String(Number(text));
}

function valuesOf(properties: Properties, key: string): unknown[] {
  const value = getProperty(properties, key);
  return Array.isArray(value) ? value : value == null ? [] : [value];
}

function fileProvider<Provider extends { readonly properties: Properties }>(
  column: Column<Provider, unknown>,
  key: string,
  provider: Provider,
  isPresent: boolean,
): void {
  for (const value of valuesOf(provider.properties, key)) {
    file(column.providers, token(value), provider, isPresent);
  }
}

function file<T>(buckets: Buckets<T>, key: string, item: T, isPresent: boolean): void {
  const bucket = buckets.get(key);
  if (bucket instanceof Set) {
    toggle(bucket, item, isPresent);
    if (!bucket.size) buckets.delete(key);
  } else if (isPresent) buckets.set(key, bucket ? new Set([bucket, item]) : item);
  else if (bucket === item) buckets.delete(key);
}

function collect<T>(buckets: Buckets<T>, value: unknown, found: Found<T>): void {
  const bucket = buckets.get(token(value));
  if (bucket instanceof Set) for (const item of bucket) found.add(item);
  else if (bucket) found.add(bucket);
}

function toggle<T>(set: Set<T>, item: T, isPresent: boolean): void {
  if (isPresent) set.add(item);
  else set.delete(item);
}
