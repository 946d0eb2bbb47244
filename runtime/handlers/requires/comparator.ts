import type { HandledInstance } from '../../instance/handler.js';
import { byRanking, type Service } from '../../registry/service.js';

export type Order = (a: Service, b: Service) => number;
type Compare = (a: unknown, b: unknown) => number;

/** The order of a user's comparator. One that throws stops its instance. */
export function orderOf(link: (() => unknown) | undefined, instance: HandledInstance): Order {
  if (!link) return byRanking;
  let compare: Compare | undefined;
  return (a, b) => {
    try {
      return (compare ??= functionOf(link()))(a.reference, b.reference);
    } catch (error) {
      if (!instance.error) instance.fail(error);
      return 0;
    }
  };
}

function functionOf(given: unknown): Compare {
  const type = given as (new () => { compare: Compare }) & { prototype?: { compare?: unknown } };
  if (!type.prototype?.compare && !/^class\b/.test(String(given))) return given as Compare;
  const comparator = new type();
  return (a, b) => comparator.compare(a, b);
}
