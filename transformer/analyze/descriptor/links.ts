/** The comparators, default implementations and exceptions that woven code must reach. */
import { dirname } from 'node:path';
import type ts from 'typescript';
import type { Link } from '../../model.js';
import type { Attribute } from '../../../runtime/node/formats/elements.js';
import type { TypedLink } from '../annotations/annotations.js';
import { isRequired } from '../members/callback.js';
import { portablePath } from '../portable-path.js';
import { isUntyped } from '../types/shape.js';
import { declarationInScope, type Declaration } from './declarations.js';
import { findNamed, type Subject } from './subject.js';

const JAVA_EXCEPTION = /^java\.lang\.\w*Exception$/;

export function readLink(subject: Subject, attribute: Attribute): TypedLink | undefined {
  const { context, file } = subject;
  const value = attribute.value.replace(JAVA_EXCEPTION, 'Error');
  const declaration = findNamed(subject, { ...attribute, value }, 'value');
  if (!declaration) return undefined;
  const symbol = context.checker.getSymbolAtLocation(declaration.name)!;
  const type = context.checker.getTypeOfSymbol(symbol);
  const link = linkTo(subject, declaration);
  const fault = link
    ? faultOf(subject, attribute.name, type)
    : { reason: 'its module does not export it', remedy: 'Export it.' };
  if (!fault) return link && { link, type };
  const details = { name: declaration.name.text, role: attribute.name.replace('-', ' '), ...fault };
  return file.report(attribute.at, 'unusableName', details);
}

/** What the compiler checks in a decorator's options. */
function faultOf({ context }: Subject, attribute: string, type: ts.Type) {
  const { ts } = context;
  const [constructor] = type.getConstructSignatures();
  const isComparator = attribute === 'comparator';
  if (isUntyped(context, type) || (isComparator && type.getCallSignatures().length))
    return undefined;
  if (isComparator && !constructor?.getReturnType().getProperty('compare'))
    return { reason: 'it compares nothing', remedy: 'Name a function, or a class with "compare".' };
  const declaration = type.getSymbol()?.valueDeclaration;
  const flags = declaration ? ts.getCombinedModifierFlags(declaration) : 0;
  if (!constructor || flags & ts.ModifierFlags.Abstract)
    return {
      reason: 'it cannot be built with "new"',
      remedy: 'Name a class that is not abstract.',
    };

  // An exception is given its message.
  const needsMore = ({ parameters }: ts.Signature) =>
    parameters
      .slice(attribute === 'exception' ? 1 : 0)
      .some(({ valueDeclaration: node }) => node && ts.isParameter(node) && isRequired(node));
  return type.getConstructSignatures().every(needsMore)
    ? { reason: 'its constructor needs arguments', remedy: 'Give them default values.' }
    : undefined;
}

/** An import that is only used as a type is erased, so another module is always imported anew. */
function linkTo(subject: Subject, declaration: Declaration): Link | undefined {
  const { context, names } = subject;
  const home = subject.type.getSourceFile();
  const origin = declaration.getSourceFile();
  const name = declaration.name.text;
  const visible = declarationInScope(context, home, name, 'value');
  if (origin === home || (visible?.isGlobal && visible.declaration === declaration))
    return { name, local: name };

  const exported = exportOf(subject, origin, declaration);
  if (exported && names.sources.has(origin))
    return { name, module: specifierOf(subject, origin), export: exported };
  // Another package is reached as the file itself reaches it.
  for (const { moduleSpecifier } of home.statements.filter(context.ts.isImportDeclaration)) {
    const found = exportOf(subject, moduleSpecifier, declaration);
    if (found) return { name, module: (moduleSpecifier as ts.StringLiteral).text, export: found };
  }
  return undefined;
}

function exportOf(subject: Subject, module: ts.Node, declaration: Declaration): string | undefined {
  const { ts, checker } = subject.context;
  const symbol = checker.getSymbolAtLocation(module);
  const isTypeOnly = (each: ts.Symbol) =>
    each.declarations?.some((node) => ts.isTypeOnlyImportOrExportDeclaration(node));
  const leadsThere = (each: ts.Symbol) => {
    const target = each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
    return target.declarations?.includes(declaration) && !isTypeOnly(each);
  };
  return symbol && checker.getExportsOfModule(symbol).find(leadsThere)?.name;
}

function specifierOf(subject: Subject, origin: ts.SourceFile): string {
  const path = portablePath(dirname(subject.type.getSourceFile().fileName), origin.fileName);
  const relative = path.startsWith('../') ? path : `./${path}`;
  const model = sampleImport(subject) ?? '.js';
  if (/\.[cm]?tsx?$/.test(model)) return relative;
  const compiled = relative.replace(/\.([cm]?)[jt]sx?$/, '.$1js');
  return /\.[cm]?jsx?$/.test(model) ? compiled : compiled.replace(/\.js$/, '');
}

/** One of the project's own imports, which shows the extension that its tools expect. */
function sampleImport({ context: { ts }, names, type }: Subject): string | undefined {
  for (const file of [type.getSourceFile(), ...names.sources]) {
    for (const { moduleSpecifier, importClause } of file.statements.filter(
      ts.isImportDeclaration,
    )) {
      const { text } = moduleSpecifier as ts.StringLiteral;
      const isCode = /^\.\.?\/(?:.*\/)?[^./]+$|^\..*\.[cm]?[jt]sx?$/.test(text);
      if (isCode && importClause && !ts.isTypeOnlyImportOrExportDeclaration(importClause))
        return text;
    }
  }
  return undefined;
}
