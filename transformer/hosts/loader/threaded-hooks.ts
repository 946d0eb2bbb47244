/** The hooks for `module.register`, which run in a thread of their own and see only imports. */
import type { LoadHook, ResolveHook } from 'node:module';
import { stringLiteral } from '../../weave/literals.js';
import { compile, formatOf, moduleOf } from './compile.js';
import { isRelative, resolveSource, sourcePath } from './hooks.js';

const entryPoints = new Set<string>();

export const resolve: ResolveHook = async (specifier, context, next) => {
  const find = () => resolveSource(specifier, context.parentURL);
  try {
    const found = (isRelative(specifier) && find()) || (await next(specifier, context));
    if (!context.parentURL) entryPoints.add(found.url);
    return found;
  } catch (error) {
    const found = find();
    if (found) return found;
    throw error;
  }
};

export const load: LoadHook = (url, context, next) => {
  const path = sourcePath(url);
  if (!path) return next(url, context);
  if (formatOf(path) === 'module')
    return { format: 'module', source: compile(path), shortCircuit: true };
  // Without a source, Node leaves the file to `require`.
  if (entryPoints.has(url)) return { format: 'commonjs', shortCircuit: true };
  return { format: 'module', source: facadeOf(path), shortCircuit: true };
};

/** Node would look for a CommonJS file's export names in its TypeScript, and find none. */
function facadeOf(path: string): string {
  const names = moduleOf(path).exportNames.filter((name) => name !== 'default');
  return [
    `import { createRequire } from 'node:module';`,
    `const exports = createRequire(import.meta.url)(${stringLiteral(path)});`,
    'export default exports;',
    ...names
      .map(stringLiteral)
      .map((name, index) => `const $${index} = exports[${name}]; export { $${index} as ${name} };`),
  ].join('\n');
}
