/** Waits for a container's first interceptor, so that a bundle without one needs none of their code. */
import type { Host } from '../../instance/host.js';
import { INTERCEPTOR } from '../../model/interceptor.js';
import type { ServiceEvent } from '../../model/types.js';
import type { Interceptors } from './interceptors.js';

/** Filled by woven code that names an interceptor, and by `built-in.ts`. */
export const loaded: { Interceptors?: typeof Interceptors } = {};

const byHost = new WeakMap<Host, Interceptors | null>();

export function interceptorsOf(host: Host): Interceptors | null | undefined {
  if (!byHost.has(host)) watch(host);
  return byHost.get(host);
}

function watch(host: Host): void {
  function hear(event?: ServiceEvent): void {
    if (!loaded.Interceptors) {
      throw new Error(
        'The bundler has dropped the support for interceptors. ' +
          'Name them with spec<Interceptor>(), or use new Container({ handlers: builtInHandlers }).',
      );
    }
    if (!byHost.get(host)) byHost.set(host, new loaded.Interceptors(host));
    byHost.get(host)!.changed(event);
  }
  byHost.set(host, null);
  host.registry.listen({ specification: INTERCEPTOR, filter: '' }, hear);
  if (host.registry.find(INTERCEPTOR).length) host.guard(hear);
}
