/** Weaving: turns a file's model into edits. It asks the type checker nothing. */
import type ts from 'typescript';
import { INTERCEPTOR } from '../../runtime/model/interceptor.js';
import { servicesOf } from '../../runtime/model/manifest.js';
import {
  definitionsOf,
  mergeAliases,
  WOVEN_ENTRY,
  type FileModel,
  type TypeScript,
} from '../model.js';
import { weaveCalls } from './calls.js';
import { weaveDefinitions } from './definition.js';
import type { Edit } from './edits.js';
import { weaveAutoObserver, weaveMember } from './fields.js';
import { literal, stringLiteral } from './literals.js';
import { weaveRead } from './reads.js';
import { weaveScope } from './scopes.js';
import { dropUnusedImports } from './unused-imports.js';
import { Weaver } from './weaver.js';

/** Gives the specifier by which woven code imports a module. */
export type Locate = (specifier: string) => string;

export function weaveFile(ts: TypeScript, file: FileModel, locate: Locate = String): Edit[] {
  const weaver = new Weaver(ts, file);
  for (const { node, name } of file.specCalls)
    weaver.add({ kind: 'replace', node, syntax: 'expression', code: [stringLiteral(name)] });
  for (const { node, value } of file.remoteCalls)
    weaver.add({ kind: 'replace', node, syntax: 'expression', code: [`(${literal(value)})`] });
  for (const read of file.reads) weaveRead(weaver, read);
  weaveCalls(weaver, file);
  for (const scope of file.scopes.toReversed()) weaveScope(weaver, scope);
  for (const model of file.classes) {
    for (const member of model.members) weaveMember(weaver, member);
    for (const callee of model.autoObservers) weaveAutoObserver(weaver, callee);
    for (const node of model.decorators) weaver.add({ kind: 'remove', node });
  }
  weaveDefinitions(weaver, file.classes);
  // With no import of its own to take their place, the file might stop being a module.
  if (weaver.imports.size) dropUnusedImports(weaver);
  const aliases = mergeAliases(file.aliases);
  const announcement =
    (aliases ? ` ${weaver.runtime}.aliases(${JSON.stringify(aliases)});` : '') +
    (namesInterceptor(file) ? ` ${weaver.runtime}.intercepts();` : '');
  const imports = [...weaver.imports].map(
    ([module, name]) => `import * as ${name} from ${stringLiteral(locate(module))};`,
  );
  const constants = [...weaver.constants].map(([name, value]) => `${name} = ${value}`).join(', ');
  const prelude = imports.join(' ') + (constants && ` const ${constants};`) + announcement;
  if (prelude) weaver.add({ kind: 'prepend', node: file.sourceFile, code: prelude });
  return weaver.edits;
}

function namesInterceptor({ specCalls, classes }: FileModel): boolean {
  const services = classes.flatMap(definitionsOf).flatMap(({ entry }) => servicesOf(entry));
  return (
    specCalls.some(({ name }) => name === INTERCEPTOR) ||
    services.some(({ specifications }) => specifications.includes(INTERCEPTOR))
  );
}

/** So that a file is not woven again by a plugin that is listed twice, or as built JavaScript. */
export function isWoven(
  ts: TypeScript,
  { statements }: ts.SourceFile,
  locate: Locate = String,
): boolean {
  return statements.some(
    (each) =>
      ts.isImportDeclaration(each) &&
      (each.moduleSpecifier as ts.StringLiteral).text === locate(WOVEN_ENTRY),
  );
}
