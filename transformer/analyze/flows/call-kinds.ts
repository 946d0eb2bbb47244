/** What a call on a service may leave running, by its declared types. */
import type ts from 'typescript';
import {
  CALLBACK,
  HANDLE,
  HANDLE_INSIDE,
  PART,
  PROMISE,
  WEB_STREAM,
} from '../../../runtime/model/call-kinds.js';
import { unwrap } from '../../syntax.js';
import { isFromIpojo, type Context } from '../context.js';
import { hasBehaviour, isPlatformType, isPromiseLike } from '../types/service-members.js';
import {
  alternativesOf,
  isObjectType,
  isUntyped,
  partsOf,
  withoutNullish,
} from '../types/shape.js';
import { remember } from '../remember.js';

const DEEPEST_PROPERTY = 2;
const DEEPEST_BUILDER = 2;
/** These take a listener, which may look like an error-first callback but may never be called. */
const SUBSCRIBES = /^(on|once|off|watch\w*|on[A-Z]\w*|\w*(Listener|Handler|Hook))$/;

const resultKinds = new WeakMap<ts.Type, number>();
const serviceTypes = new WeakMap<ts.Type, boolean>();

/** For a proxy, which knows neither the overload nor whether its caller wants what is inside a result. */
export function kindOfSignatures(
  context: Context,
  name: string,
  signatures: readonly ts.Signature[],
): number {
  return signatures.reduce(
    (kind, signature) => kind | (kindOfResult(context, signature.getReturnType()) & ~HANDLE_INSIDE),
    takesCallback(context, name, signatures) ? CALLBACK : 0,
  );
}

export function kindOfResult(context: Context, result: ts.Type): number {
  return remember(resultKinds, result, () => {
    let kind = 0;
    for (const type of alternativesOf(withoutNullish(result))) {
      if (!isPromiseLike(context, type)) kind |= kindOfValue(context, type);
      else {
        kind |= PROMISE | (isServiceType(context, type) ? PART : 0);
        for (const value of alternativesOf(context.checker.getAwaitedType(type) ?? type))
          kind |= kindOfValue(context, value) | (isWebStream(value) ? WEB_STREAM : 0);
      }
    }
    return kind;
  });
}

function kindOfValue(context: Context, type: ts.Type): number {
  const part = isPart(context, type, 1) ? PART : 0;
  if (isHandle(context, type)) return HANDLE | part;
  return (hasHandleInside(context, type, 1) ? HANDLE_INSIDE : 0) | part;
}

/** Whether a value of this type could be a service, or a part of one. */
export function isServiceType(context: Context, type: ts.Type): boolean {
  const { SymbolFlags } = context.ts;
  return remember(serviceTypes, type, () => {
    const present = withoutNullish(type);
    const named = [present.aliasSymbol, ...partsOf(present).map((part) => part.getSymbol())].some(
      (symbol) =>
        symbol &&
        symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.TypeAlias) &&
        !isPlatformType(context, symbol) &&
        !isFromIpojo(context, symbol),
    );
    // Such as `Omit<Builder, 'where'>`.
    const isDerived =
      !present.getSymbol()?.valueDeclaration &&
      present.aliasTypeArguments?.some((each) => isServiceType(context, each));
    return (
      !!(named || isDerived) &&
      !present.getConstructSignatures().length &&
      present.getProperties().length > 0 &&
      hasBehaviour(context, present)
    );
  });
}

export function isStream(type: ts.Type): boolean {
  const has = (name: string) => !!type.getProperty(name);
  return isWebStream(type) || (has('emit') && (has('pipe') || has('write')));
}

const isWebStream = (type: ts.Type): boolean =>
  !!(type.getProperty('getReader') ?? type.getProperty('getWriter'));

function isHandle(context: Context, type: ts.Type): boolean {
  if (!isObjectType(context, type)) return false;
  const has = (symbol: string) =>
    type.getProperties().some(({ escapedName }) => String(escapedName).startsWith(`__@${symbol}@`));
  const next = type.getProperty('next');
  if (next && has('iterator')) return false;
  const isAsyncIterator =
    next && returnsOf(context, next).some((each) => isIteratorStep(context, each));
  return (
    !!isAsyncIterator ||
    isStream(type) ||
    ['asyncIterator', 'dispose', 'asyncDispose'].some((symbol) => has(symbol))
  );
}

function isIteratorStep(context: Context, type: ts.Type): boolean {
  const step = isPromiseLike(context, type) && context.checker.getAwaitedType(type);
  return !!step && !!step.getProperty('done');
}

/** Only in plain data, and in a `Response`. Any other object only shows its properties. */
function hasHandleInside(context: Context, type: ts.Type, depth: number): boolean {
  const { checker } = context;
  if (depth > DEEPEST_PROPERTY || !isObjectType(context, type)) return false;
  if (type.getProperty('bodyUsed')) return true;
  const element = type.getNumberIndexType();
  if (!element && hasBehaviour(context, type)) return false;
  const inside = element
    ? [element]
    : type.getProperties().map((each) => checker.getTypeOfSymbol(each));
  return inside
    .flatMap(alternativesOf)
    .some((each) => isHandle(context, each) || hasHandleInside(context, each, depth + 1));
}

function isPart(context: Context, type: ts.Type, depth: number): boolean {
  if (depth > DEEPEST_BUILDER || !isServiceType(context, type)) return false;
  // Member by member, since resolving all the results of a large builder takes long.
  const returns = (isWanted: (result: ts.Type) => boolean) =>
    type.getProperties().some((member) => returnsOf(context, member).some(isWanted));
  return (
    returns((each) => isPromiseLike(context, each) || isHandle(context, each)) ||
    returns((each) => each !== type && isPart(context, each, depth + 1))
  );
}

function returnsOf({ checker }: Context, member: ts.Symbol): ts.Type[] {
  const signatures = withoutNullish(checker.getTypeOfSymbol(member)).getCallSignatures();
  return signatures.map((signature) => signature.getReturnType());
}

export function passesCallback(context: Context, call: ts.Node): boolean {
  const { ts, checker } = context;
  const last = ts.isCallExpression(call) && call.arguments.at(-1);
  if (!last || !mayBeFunction(context, last)) return false;
  const callee = unwrap(ts, call.expression);
  const name = ts.isPropertyAccessExpression(callee) ? callee.name.text : '';
  const signatures = withoutNullish(checker.getTypeAtLocation(callee)).getCallSignatures();
  return takesCallback(context, name, signatures);
}

function mayBeFunction(context: Context, value: ts.Expression): boolean {
  const { ts, checker } = context;
  if (ts.isLiteralExpression(value)) return false;
  if (ts.isSpreadElement(value)) return true;
  return alternativesOf(checker.getTypeAtLocation(value)).some((each) => {
    const type = checker.getApparentType(each);
    return (
      isUntyped(context, each) || !!type.getCallSignatures().length || !!type.getProperty('apply')
    );
  });
}

/** Whether some overload ends in an error-first callback. */
function takesCallback(
  context: Context,
  method: string,
  signatures: readonly ts.Signature[],
): boolean {
  if (SUBSCRIBES.test(method)) return false;
  return signatures.some((signature) => {
    const last = lastParameter(context, signature);
    if (!last || /listener|handler/i.test(last.name)) return false;
    const isNamedSo = /^(cb|done)$|callback/i.test(last.name);
    return alternativesOf(last.type)
      .flatMap((each) => each.getCallSignatures())
      .some(({ parameters: [first] }) => first && isError(context, first, isNamedSo));
  });
}

function lastParameter({ ts, checker }: Context, signature: ts.Signature) {
  const parameter = signature.parameters.at(-1);
  if (!parameter) return undefined;
  const type = checker.getTypeOfSymbol(parameter);
  const declaration = parameter.valueDeclaration;
  const isRest = declaration && ts.isParameter(declaration) && declaration.dotDotDotToken;
  if (!isRest || !checker.isTupleType(type)) return { name: parameter.name, type };
  // `...args: [...keys: string[], callback: Callback]`
  const tuple = type as ts.TupleTypeReference;
  const element = checker.getTypeArguments(tuple).at(-1);
  const name = tuple.target.labeledElementDeclarations?.at(-1)?.name.getText() ?? '';
  return element && { name, type: element };
}

/** A function that always gets an error is a handler, unless it is called a callback. */
function isError(context: Context, parameter: ts.Symbol, isOfCallback: boolean): boolean {
  const type = context.checker.getTypeOfSymbol(parameter);
  if (isUntyped(context, type)) return /^(e|err|error)$/i.test(parameter.name);
  const present = withoutNullish(type);
  const isErrorType = alternativesOf(present).some(
    (each) => each.getProperty('message') && each.getProperty('stack'),
  );
  // Without `strictNullChecks` only the text tells.
  const written = parameter.valueDeclaration?.getText() ?? '';
  const mayBeAbsent = present !== type || /\?|null|undefined/.test(written);
  return isErrorType && (mayBeAbsent || isOfCallback);
}
