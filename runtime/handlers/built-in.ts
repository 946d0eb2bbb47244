import type { HandlerFactory } from '../instance/handler.js';
import { carried } from './carried.js';
import { lifecycle } from './lifecycle/handler.js';
import { properties } from './properties/handler.js';
import { provides } from './provides/managed.js';
import { absence } from './requires/absence.js';
import { DependencyCallbacks } from './requires/callbacks.js';
import { collections } from './requires/collections.js';
import { formatOneProxy } from './requires/format-1.js';
import { requires } from './requires/handler.js';
import { loaded } from './requires/interceptor-watch.js';
import { Interceptors } from './requires/interceptors.js';
import { selectionOf } from './requires/selection.js';
import { Waiting } from './requires/waiting.js';
import { restart } from './restart/handler.js';

/** ipojo's own handlers, in the order in which they hear of everything. */
export const builtInHandlers: readonly HandlerFactory[] = [
  requires({
    absence,
    callbacks: DependencyCallbacks,
    collections,
    selection: selectionOf,
    waiting: Waiting,
    formatOneProxy,
  }),
  properties,
  lifecycle,
  provides,
  restart,
];

carried.all = builtInHandlers;
loaded.Interceptors = Interceptors;
