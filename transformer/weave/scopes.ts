/** Opens a flow at the top of a function, and closes it however the function ends. */
import type { Origin, Scope, TypeScript } from '../model.js';
import { isAsync, usingKind, walkOwnBody } from '../syntax.js';
import { wrapExpression } from './edits.js';
import { stringLiteral } from './literals.js';
import { frameAt, weaveSuspensions } from './suspensions.js';
import type { Weaver } from './weaver.js';

export function weaveScope(weaver: Weaver, scope: Scope): void {
  const { node, serves } = scope;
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
  if (scope.heldReturns.length) weaveReturns(weaver, scope);
  const serving = serves ? `.serve(this, ${stringLiteral(serves)})` : '';
  const opening = opener(weaver, scope) + serving;
  if (node.asteriskToken) enclose(`${opening}.open()`, `${frame}.close()`);
  else enclose(opening, `${frame}.end()`);
}

function weaveReturns(weaver: Weaver, scope: Scope): void {
  const { ts } = weaver;
  const keep = isAsync(ts, scope.node) ? 'adopt' : 'hold';
  const given = scope.givenPromises.map((name) => `, ${name}`).join('');
  const rest = keep === 'adopt' && !hasCleanUp(ts, scope.node) ? ', true' : given;
  for (const returned of scope.heldReturns)
    weaver.add(
      wrapExpression(returned, `${frameAt(weaver, scope, returned)}.${keep}(`, `${rest})`),
    );
}

/** Whether code may run after a `return`, and so throw or return something else. */
function hasCleanUp(ts: TypeScript, node: Scope['node']): boolean {
  let isFound = false;
  walkOwnBody(ts, node, (each) => {
    const hasFinally = ts.isTryStatement(each) && each.finallyBlock;
    isFound ||= !!hasFinally || ts.isForOfStatement(each) || !!usingKind(ts, each);
  });
  return isFound;
}

function opener(weaver: Weaver, { origin, startsFlow }: Scope): string {
  if (!origin) return startsFlow ? `${weaver.hot('begin')}()` : `${weaver.runtime}.join()`;
  return `${weaver.frame(origin.scope)}.${startsFlow ? 'begin' : 'join'}(${sitesOf(origin)})`;
}

/** How a callback names the sites that it reaches. */
export const sitesOf = ({ sites }: Origin): string =>
  sites.length > 1 ? `[${sites.join(', ')}]` : sites.join('');
