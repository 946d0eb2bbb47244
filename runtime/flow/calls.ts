/** Calls that begin work on a service, which then holds its drain until that work ends. */
import {
  ASIDE,
  CALLBACK,
  HANDLE,
  HANDLE_INSIDE,
  PART,
  PROMISE,
  SUBSCRIBED,
  WEB_STREAM,
} from '../model/call-kinds.js';
import { currentFlow } from './flow.js';
import { reopen } from './frame.js';
import type { Handles } from './handles.js';
import { isThenable } from './is-thenable.js';
import { whenSettled } from './promises.js';
import { singleton } from './singleton.js';
import { sideTable } from './side-table.js';
import { isObject, type Method } from './taps.js';
import { usages, type Usage } from './usage.js';

/** What services have returned to go on working with, such as a builder or a connection. */
const parts = singleton('parts', sideTable<Usage>());

/** Undefined for an object that is no service, and no part of one. */
export const usageBehind = (object: unknown): Usage | undefined =>
  isObject(object) ? (usages.get(object) ?? parts.get(object)) : undefined;

/** For a property such as `client.users`, whose methods begin work for the service too. */
export function asPart<T>(value: T, usage: Usage): T {
  if (isObject(value)) parts.set(value, usage);
  return value;
}

export interface Call {
  usage: Usage;
  /** Names it in the warning of a drain that timed out. */
  name: string;
  /** The bits of `call-kinds.ts`. */
  kind: number;
  handles: Handles | undefined;
  /** What the caller started from. A method that only returns this has begun nothing. */
  root: unknown;
}

export function perform(call: Call, method: Method, receiver: unknown, args: unknown[]): unknown {
  const { usage, name, kind } = call;
  if (kind & CALLBACK && typeof args.at(-1) === 'function')
    return withCallback(call, method, receiver, args);
  const before = usage.newest;
  const result = Reflect.apply(method, receiver, args);
  if (!isObject(result) || result === call.root || shown.has(result)) return result;
  if (!(kind & PROMISE && isThenable(result))) return followValue(call, result, true);

  const flow = kind & ASIDE ? null : currentFlow();
  if (kind & WEB_STREAM && !call.handles!.canWatchInPlace()) {
    const work = usage.begin(name, flow);
    const replace = (value: unknown) => (isObject(value) ? followValue(call, value, true) : value);
    return Promise.resolve(result)
      .then(replace)
      .finally(() => work.end());
  }
  const running = usage.newest;
  if (running?.isMethod && running !== before && running.call === name) {
    // A component's method holds the drain by itself, so its promise can be left alone.
    if (!flow) running.flow = null;
    if (!(kind & (HANDLE | HANDLE_INSIDE | PART | SUBSCRIBED))) return result;
  }
  const begin = () => {
    const work = usage.begin(name, flow);
    return (value?: unknown) => {
      if (isObject(value) && value !== call.root && !shown.has(value))
        followValue(call, value, false);
      work.endAfterReactions();
    };
  };
  const followed = whenSettled(result, begin(), kind, begin);
  if (kind & PART) parts.set(followed, usage);
  return followed;
}

function followValue(
  call: Call,
  value: Record<PropertyKey, unknown>,
  canReplace: boolean,
): unknown {
  const { usage, kind, handles } = call;
  if (usages.get(value) === usage) return value;
  if (kind & HANDLE_INSIDE) handles!.followInside(value, call);
  const followed = kind & HANDLE ? handles!.follow(value, call, canReplace) : value;
  if (kind & PART) parts.set(followed as object, usage);
  return followed;
}

/** The callback says when the work has ended. A promise that comes with it is the service's affair. */
function withCallback(call: Call, method: Method, receiver: unknown, args: unknown[]): unknown {
  const callback = args.at(-1) as Method;
  const flow = currentFlow();
  const work = call.usage.begin(call.name, null);
  let isPending = true;
  const finish = () => {
    if (!isPending) return;
    isPending = false;
    flow?.leave();
    work.end();
  };
  function inFlow(this: unknown, ...results: unknown[]) {
    const frame = isPending ? reopen(flow) : undefined;
    try {
      return callback.apply(this, results);
    } finally {
      frame?.end();
      finish();
    }
  }
  Object.defineProperty(inFlow, 'length', { value: callback.length });
  flow?.join();
  try {
    return Reflect.apply(method, receiver, [...args.slice(0, -1), inFlow]);
  } catch (error) {
    finish();
    throw error;
  }
}

const shown = singleton('shown', new WeakSet<object>());

/** Marks a field that a component's method returns: it is only shown, and holds no drain. */
export function show<T>(field: T): T {
  if (isObject(field)) shown.add(field);
  return field;
}
