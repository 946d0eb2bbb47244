/** How a component object finds the instance that manages it, even inside its constructor. */
import { singleton } from '../flow/singleton.js';

/** What woven code finds in the hidden property behind an injected field. */
export interface Slot {
  /** The service itself, for a direct call. */
  get(): unknown;
  /** The field's value, which may be handed on. */
  read(): unknown;
  /** Like `get`, but a method call waits for a provider first. */
  waiting(): unknown;
  mustWait(): boolean;
}

export interface Owner {
  slot(field: string): Slot | undefined;
  initialValue(field: string, initial: unknown): unknown;
  assigned(object: object): void;
}

export const OWNER = Symbol.for('ipojo.owner');

export const ownership = singleton('ownership', {
  /** Set while a container runs a constructor. It takes the object if that is the one being built. */
  claim: undefined as ((object: object) => Owner | undefined) | undefined,
  /** The owners of objects that froze themselves before they were claimed. */
  frozen: new WeakMap<object, Owner>(),
});

export function ownerOf(object: object): Owner | undefined {
  const owner = Reflect.get(object, OWNER) as Owner | undefined;
  return owner ?? ownership.frozen.get(object) ?? ownership.claim?.(object);
}

/** `configurable` lets it change hands, as an object may that a factory method gives out again. */
export function setOwner(object: object, owner: Owner, configurable: boolean): void {
  if (!Reflect.defineProperty(object, OWNER, { value: owner, configurable }))
    ownership.frozen.set(object, owner);
}
