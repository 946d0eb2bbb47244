/** Sets the flow aside wherever a function suspends, and takes it up wherever it can go on. */
import type ts from 'typescript';
import type { Scope, TypeScript } from '../model.js';
import { isAsync, isSuspension, usingKind, walkOwnBody } from '../syntax.js';
import { code, wrapExpression, wrapStatement } from './edits.js';
import type { Weaver } from './weaver.js';

/** The frame, first told of the site that opens here, if one does. */
export function frameAt(weaver: Weaver, scope: Scope, node: ts.Expression): string {
  const site = scope.sites.indexOf(node) + 1;
  return weaver.frame(scope) + (site ? `.at(${site})` : '');
}

/** A suspension inside a site leaves that site pending. */
export function resumeAfter(weaver: Weaver, scope: Scope, node: ts.Node): string {
  const isInSite = scope.sites.some(
    (site) => site !== node && site.pos <= node.pos && node.end <= site.end,
  );
  return `${weaver.frame(scope)}.${isInSite ? 'resumeInSite' : 'resume'}`;
}

/** If this is an `await`, no code of the function follows it, so there is nothing to resume. */
function lastExpression(ts: TypeScript, { node }: Scope): ts.Node | undefined {
  if (node.asteriskToken) return undefined;
  if (!ts.isBlock(node.body)) return node.body;
  const statement = node.body.statements.at(-1);
  return statement && (ts.isReturnStatement(statement) || ts.isExpressionStatement(statement))
    ? statement.expression
    : undefined;
}

export function weaveSuspensions(weaver: Weaver, scope: Scope): void {
  const { ts } = weaver;
  const frame = weaver.frame(scope);
  const resume = `${frame}.resume();`;
  const isAsyncGenerator = isAsync(ts, scope.node) && !!scope.node.asteriskToken;
  const nodes: ts.Node[] = [];
  walkOwnBody(ts, scope.node, (node) => nodes.push(node));
  const canSuspend = isAsync(ts, scope.node) || nodes.some((node) => isSuspension(ts, node));
  if (!canSuspend && !scope.sites.length) return;
  const last = nodes.some((node) => usingKind(ts, node)) ? undefined : lastExpression(ts, scope);
  const resumingBlocks = new Set<ts.Node>([scope.node.body]);

  function resumeBehind(statement: ts.Node): void {
    // A label must stay on its loop.
    while (ts.isLabeledStatement(statement.parent)) statement = statement.parent;
    weaver.add(wrapStatement(statement, 'try { ', ` } finally { ${resume} }`));
  }

  function weaveUsing(list: ts.VariableDeclarationList, kind: string): void {
    const { parent } = list;
    const wrapper = `${frame}.${kind === 'using' ? 'using' : 'awaitUsing'}`;
    if (ts.isVariableStatement(parent)) {
      const statements = list.declarations.flatMap(({ name, initializer }) => {
        const resource = weaver.fresh('$resource');
        return code`${kind} ${resource} = ${wrapper}(${initializer!}); const ${name.getText()} = ${resource}.value; `;
      });
      weaver.add({ kind: 'replace', node: parent, syntax: 'statements', code: statements });
      const block = parent.parent;
      if (kind === 'using' || resumingBlocks.has(block)) return;
      resumingBlocks.add(block);
      if (ts.isBlock(block))
        weaver.add({
          kind: 'wrap-body',
          node: block,
          before: 'try {',
          after: `} finally { ${resume} }`,
        });
      else resumeBehind(block.parent.parent);
    } else if (ts.isForOfStatement(parent) && kind !== 'using') {
      const name = list.declarations[0]!.name.getText();
      weaver.add(
        { kind: 'replace', node: list, syntax: 'bindings', code: [`const ${name}`] },
        wrapStatement(
          parent.statement,
          `try { await using ${weaver.fresh('$resource')} = ${wrapper}(${name}); `,
          ` } finally { ${resume} }`,
        ),
      );
    }
  }

  // Children first, so that where two edits share a node the inner construct's lies inside.
  for (const node of nodes.reverse()) {
    const using = usingKind(ts, node);
    if (using) {
      if (canSuspend) weaveUsing(node as ts.VariableDeclarationList, using);
    } else if (ts.isAwaitExpression(node)) {
      weaver.add(wrapExpression(node.expression, `${frameAt(weaver, scope, node)}.wait(`));
      if (node !== last) weaver.add(wrapExpression(node, `${resumeAfter(weaver, scope, node)}(`));
    } else if (ts.isYieldExpression(node)) {
      weaver.add(
        node.expression
          ? wrapExpression(
              node.expression,
              `${frame}.${node.asteriskToken ? 'iterate' : 'suspend'}(`,
            )
          : { kind: 'replace', node, syntax: 'expression', code: [`yield ${frame}.suspend()`] },
        wrapExpression(node, `${resumeAfter(weaver, scope, node)}(`),
      );
    } else if (ts.isReturnStatement(node) && node.expression && isAsyncGenerator) {
      weaver.add(wrapExpression(node.expression, `${frame}.wait(`)); // It awaits its result.
    } else if (ts.isForOfStatement(node) && node.awaitModifier) {
      weaver.add(
        wrapExpression(node.expression, `${frame}.iterate(`),
        wrapStatement(node.statement, `{ ${resume} `, ' }'),
      );
      resumeBehind(node);
    } else if (ts.isTryStatement(node)) {
      // A rejection, or a generator's `throw` or `return`, arrives here without passing a resume.
      for (const block of [node.catchClause?.block, node.finallyBlock]) {
        if (block) weaver.add({ kind: 'wrap-body', node: block, before: resume, after: '' });
      }
    }
  }
}
