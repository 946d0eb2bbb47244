/** Which entries the plain forms of the handlers can serve. The weaver names the rest for a bundler. */
import type { ComponentEntry, DependencyEntry } from './manifest.js';

export const isSelective = ({ aggregate, policy, comparator }: DependencyEntry): boolean =>
  aggregate || policy !== 'dynamic' || comparator !== undefined;

/** Its one service is its object, and nothing but its validity decides what is published. */
export function providesPlainly(entry: ComponentEntry): boolean {
  const { provides, callbacks } = entry;
  return (
    provides?.strategy === 'singleton' &&
    !(provides.member ?? provides.controllers ?? provides.callbacks) &&
    !(entry.alsoProvides ?? entry.serviceController ?? entry.propagation) &&
    !(callbacks.postRegistration ?? callbacks.postUnregistration) &&
    !entry.properties.some(({ published }) => published)
  );
}
