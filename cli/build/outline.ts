import type TS from 'typescript';
import type { TypeScript } from '../../transformer/model.js';

/**
 * A file's text without the function bodies that have no bearing on any type. While it stays the
 * same, other files check and compile as they did.
 */
export function outlineOf(ts: TypeScript, file: TS.SourceFile): string {
  // In JavaScript, assignments in a body declare things.
  if (file.isDeclarationFile || !/\.[cm]?tsx?$/.test(file.fileName)) return file.text;
  let [outline, from] = ['', 0];
  for (const { body } of file.statements.flatMap((each) => selfContainedFunctions(ts, each))) {
    if (!body) continue;
    outline += `${file.text.slice(from, body.pos)}{}`;
    from = body.end;
  }
  return outline + file.text.slice(from);
}

function selfContainedFunctions(
  ts: TypeScript,
  statement: TS.Statement,
): TS.FunctionLikeDeclaration[] {
  const returnsValue = (node: TS.Node): boolean | undefined =>
    ts.isReturnStatement(node)
      ? Boolean(node.expression)
      : !ts.isFunctionLike(node) && ts.forEachChild(node, returnsValue);
  const hasFixedType = ({ type, asteriskToken, body }: TS.FunctionLikeDeclaration) =>
    Boolean(type) || (!asteriskToken && !(body && returnsValue(body)));

  if (ts.isFunctionDeclaration(statement)) return [statement].filter(hasFixedType);
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ initializer }) =>
      initializer && ts.isArrowFunction(initializer) && initializer.type ? initializer : [],
    );
  }
  if (!ts.isClassDeclaration(statement)) return [];
  const infersFields = statement.members.some(
    (member) => ts.isPropertyDeclaration(member) && !member.type && !member.initializer,
  );
  return statement.members.flatMap((member) => {
    if (ts.isConstructorDeclaration(member)) return infersFields ? [] : member;
    const isFunction = ts.isMethodDeclaration(member) || ts.isAccessor(member);
    return isFunction && hasFixedType(member) ? member : [];
  });
}
