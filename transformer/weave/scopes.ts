/** Opens a flow at the top of a function, and closes it however the function ends. */
import type { Scope } from '../model.js';
import { isAsync } from '../syntax.js';
import { wrapExpression } from './edits.js';
import { frameAt, weaveSuspensions } from './suspensions.js';
import type { Weaver } from './weaver.js';

export function weaveScope(weaver: Weaver, scope: Scope): void {
  const { ts } = weaver;
  const { node, origin } = scope;
  const frame = weaver.frame(scope);
  const enclose = (opening: string, closing: string) =>
    weaver.add({
      kind: 'wrap-body',
      node: node.body,
      before: `const ${frame} = ${opening}; try {`,
      after: `} finally { ${closing}; }`,
    });
  if (!scope.needsFrame)
    return enclose(`${weaver.hot('enter')}()`, `${weaver.hot('leave')}(${frame})`);

  weaveSuspensions(weaver, scope);
  const keep = isAsync(ts, node) ? 'adopt' : 'hold';
  for (const returned of scope.heldReturns)
    weaver.add(wrapExpression(returned, `${frameAt(weaver, scope, returned)}.${keep}(`));
  const site = origin
    ? `${weaver.frame(origin.scope)}, ${origin.scope.sites.indexOf(origin.node) + 1}`
    : '';
  const opening = `${scope.startsFlow ? weaver.hot('begin') : `${weaver.runtime}.join`}(${site})`;
  if (node.asteriskToken) enclose(`${opening}.open()`, `${frame}.close()`);
  else enclose(opening, `${frame}.end()`);
}
