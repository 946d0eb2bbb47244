/** `node --import ipojo/register app.ts`: weaves and compiles TypeScript files as Node loads them. */
import { writeSync } from 'node:fs';
import Module from 'node:module';
import { FAILURE } from './bundler/failure.js';
import { compile, formatOf } from './loader/compile.js';
import { isRelative, resolveSource, sourcePath } from './loader/hooks.js';
import { HOOKS_URL } from './loader/location.cjs';
import { hookRequire } from './loader/require-hooks.js';

type Hook<Context> = (
  input: string,
  context: Context,
  next: (input: string, context: Context) => object,
) => object;

/** Since Node 22.15. These hooks run in the thread that loads. */
const { registerHooks } = Module as {
  registerHooks?: (hooks: { resolve: Hook<{ parentURL?: string }>; load: Hook<object> }) => void;
};

// Node would print our message amid its own source code.
process.on('uncaughtExceptionMonitor', (error: NodeJS.ErrnoException | undefined) => {
  if (error?.code !== FAILURE || process.listenerCount('uncaughtException')) return;
  writeSync(2, `${error.message}\n`);
  process.exit(1);
});

process.setSourceMapsEnabled(true);
hookRequire();
if (!registerHooks) Module.register(HOOKS_URL);
else {
  registerHooks({
    resolve(specifier, context, next) {
      const find = () => resolveSource(specifier, context.parentURL);
      try {
        return (isRelative(specifier) && find()) || next(specifier, context);
      } catch (error) {
        const found = find();
        if (found) return found;
        throw error;
      }
    },
    load(url, context, next) {
      const path = sourcePath(url);
      if (!path) return next(url, context);
      return { format: formatOf(path), source: compile(path), shortCircuit: true };
    },
  });
}
