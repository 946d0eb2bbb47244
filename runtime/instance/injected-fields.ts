/** The accessors that stand on a prototype in place of an injected field. */
import type { Fields } from '../model/fields.js';
import { slotName } from '../model/manifest.js';
import { ownerOf, type Slot } from './ownership.js';

interface Accessors {
  /** The name of the hidden property that woven code reads. */
  slot: string;
  ofSlot: PropertyDescriptor;
  ofField: PropertyDescriptor | undefined;
}

/** All fields of one name share theirs. */
const known = new Map<string, Accessors>();

export function accessorsOf(field: string): Accessors {
  let accessors = known.get(field);
  if (!accessors) known.set(field, (accessors = makeAccessors(field)));
  return accessors;
}

export function defineField(prototype: object, field: string): void {
  const { slot, ofSlot, ofField } = accessorsOf(field);
  if (Reflect.has(prototype, slot)) return;
  Object.defineProperty(prototype, slot, ofSlot);
  if (ofField) Object.defineProperty(prototype, field, ofField);
}

/** Sets a field that can be injected, on an object into which it is not. */
export function assign(object: object, field: string, value: unknown): void {
  if (ownerOf(object)?.slot(field))
    throw new TypeError(`"${field}" is injected, so it cannot be assigned`);
  const enumerable = !field.includes('#');
  Object.defineProperty(object, field, { value, enumerable, writable: true, configurable: true });
}

function makeAccessors(field: string): Accessors {
  const slot = slotName(field);
  return {
    slot,
    // A managed object gets the slot as a property of its own, so this serves its constructor only.
    ofSlot: {
      get(this: Fields) {
        return ownerOf(this)?.slot(field) ?? ordinaryField(this, field);
      },
    },
    ofField: field.includes('#')
      ? undefined
      : {
          configurable: true,
          get(this: Fields) {
            return (this[slot] as Slot).read();
          },
          set(this: Fields, value: unknown) {
            assign(this, field, value);
          },
        },
  };
}

/** On an object made with `new`, the field holds whatever was assigned to it. */
function ordinaryField(object: Fields, field: string): Slot {
  const read = () => (Object.hasOwn(object, field) ? object[field] : undefined);
  return { get: read, read, waiting: read, mustWait: () => false };
}
