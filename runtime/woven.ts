/** The `ipojo/woven` entry: all that woven code calls. It stays compatible between releases. */
import { track as trackChain } from './flow/chains.js';
import { enter as enterFlow, leave as leaveFlow } from './flow/flow.js';
import { begin as beginFrame, join as joinFrame } from './flow/frame.js';
import { builtInHandlers } from './handlers/built-in.js';
import { loaded } from './handlers/requires/interceptor-watch.js';
import { Interceptors } from './handlers/requires/interceptors.js';
import { assign, defineField } from './instance/injected-fields.js';
import { ownerOf } from './instance/ownership.js';
import { addDefinition, WovenClass, type Origin } from './instance/woven-class.js';
import type { Definition } from './model/definition.js';
import type { AbstractClass } from './model/types.js';

// Constants, because CommonJS turns a re-export into a getter, which is slow on a hot path.
export const enter = enterFlow;
export const leave = leaveFlow;
export const begin = beginFrame;
export const join = joinFrame;
export const track = trackChain;

export { assign };
export { show } from './flow/calls.js';
export { handles } from './flow/handles.js';
export { own } from './flow/serving.js';
export { member } from './flow/taps.js';
export { service } from './handlers/requires/forwarders.js';
export { sparingHidden, watch } from './instance/watch.js';
export { lifecycle } from './handlers/lifecycle/handler.js';
export { properties } from './handlers/properties/handler.js';
export { plainProvides } from './handlers/provides/handler.js';
export { provides } from './handlers/provides/managed.js';
export { absence, nullable } from './handlers/requires/absence.js';
export { collections } from './handlers/requires/collections.js';
export { selectionOf as selection } from './handlers/requires/selection.js';
export { DependencyCallbacks as callbacks } from './handlers/requires/callbacks.js';
export { requires } from './handlers/requires/handler.js';
export { Waiting as waiting } from './handlers/requires/waiting.js';
export { restart } from './handlers/restart/handler.js';
export { addAliases as aliases } from './registry/aliases.js';

/** For code woven in format 1, which does not list its handlers. */
export function define(type: AbstractClass, definition: Definition): void {
  addDefinition(type, { ...definition, handlers: builtInHandlers });
  for (const { field } of definition.entry.dependencies)
    if (field) defineField(type.prototype as object, field);
}

/** Called once for each component that the class is, or once if it is only a base. */
export function declare(type: AbstractClass, origin: Origin, className: string): WovenClass {
  return addDefinition(type, new WovenClass(type, origin, className));
}

/** Called by a file that names an interceptor, which keeps their support in a bundle. */
export function intercepts(): void {
  loaded.Interceptors = Interceptors;
}

/** The first value of a property field: the configured one, else its initialiser's. */
export function initial(object: object, field: string, value?: unknown): unknown {
  const owner = ownerOf(object);
  return owner ? owner.initialValue(field, value) : value;
}

/** Reports an assignment to a service property or a controller. */
export function assigned(object: object): void {
  ownerOf(object)?.assigned(object);
}

/** The initialiser of a field that only some of a class's components inject. */
export function preset(object: object, field: string, value: unknown): void {
  if (!ownerOf(object)?.slot(field)) assign(object, field, value);
}
