/** Which functions take part in flows, and how. A scope that can make no difference is left out. */
import type ts from 'typescript';
import type { ClassModel, FieldRead, Flows, FunctionWithBody, Origin, Scope } from '../../model.js';
import { hasBody, hasModifier, isAsync, usingKind, walk, walkOwnBody } from '../../syntax.js';
import { report, type Context } from '../context.js';
import { isCall, trackedCall } from './chains.js';
import { isDelegate } from './delegates.js';
import {
  callsHold,
  isCalledAtOnce,
  isLookUp,
  isOwnAsyncCall,
  mayBePromise,
  mayWithdraw,
  summarize,
  type Summary,
} from './functions.js';
import { takenPart } from './parts.js';
import { isOwnCall, publicName, shownFields, specifiedMethods } from './providers.js';
import { fetchesServices, rootAt, type Place } from './roots.js';
import { isSelfContained } from './self-contained.js';
import { callbacksIn, isBoundMethod, isServerListener, neverSettles, Variables } from './sites.js';

export interface FlowFacts {
  /** Components, their bases and their subclasses. An undecorated base has no model. */
  componentClasses: Map<ts.Node, ClassModel | undefined>;
  reads: FieldRead[];
  /** Erased decorators, whose code takes no part. */
  skipped: Set<ts.Node>;
}

interface Surroundings extends Place {
  /** Tells the methods of the specifications, in a class whose object may be a service. */
  isSpecified?: (name: string) => boolean;
  /** The nearest function with a frame, and the sites that its callbacks reach. */
  frame?: { scope: Scope; reached: Map<ts.Node, number[]> };
  /** Some enclosing function continues a flow. */
  isInSite?: boolean;
  /** Of the nearest enclosing function, which counts where that has no frame. */
  origin?: Origin;
}

export function noFlows(): Flows {
  return { scopes: [], calls: [], ownCalls: [], boundMethods: [], shownFields: [] };
}

export function findFlows(context: Context, file: ts.SourceFile, facts: FlowFacts): Flows {
  const { ts } = context;
  const flows = noFlows();
  const reads = new Map<ts.Node, FieldRead>(facts.reads.map((read) => [read.node, read]));
  const awaitingReaders = new Set(facts.reads.map(({ awaitsIn }) => awaitsIn));

  function search(root: ts.Node, around: Surroundings): void {
    walk(ts, root, (node) => {
      if (facts.skipped.has(node)) return false;
      if (facts.componentClasses.has(node)) visitComponent(node as ts.ClassDeclaration, around);
      else if (hasBody(ts, node)) visitFunction(node, around);
      else return visitExpression(node, around);
      return false;
    });
  }

  function visitComponent(node: ts.ClassDeclaration, around: Surroundings): void {
    const model = facts.componentClasses.get(node);
    const isSpecified = specifiedMethods(context, node, model);
    for (const member of node.members) {
      const isStatic =
        hasModifier(ts, member, ts.SyntaxKind.StaticKeyword) ||
        ts.isClassStaticBlockDeclaration(member);
      const inside = { ...around, component: { model }, isSpecified, isInFunction: false };
      search(member, isStatic ? around : inside);
    }
  }

  function visitExpression(node: ts.Node, around: Surroundings): void {
    if (around.isSpecified && isOwnCall(context, node)) flows.ownCalls.push(node);
    const origin = isBoundMethod(context, node) && originOf(node, around);
    if (origin) flows.boundMethods.push({ node, origin });
    const rootOf = (at: ts.Expression) => rootAt(context, at, around, reads.get(at));
    const call = isCall(context, node)
      ? trackedCall(context, node, rootOf)
      : around.component && takenPart(context, node, rootOf);
    if (call) flows.calls.push(call);
  }

  function originOf(node: ts.Node, { frame, origin }: Surroundings): Origin | undefined {
    if (!frame) return undefined;
    if (isServerListener(context, node)) return { scope: frame.scope, sites: [0] };
    const sites = frame.reached.get(node);
    if (origin?.scope === frame.scope && (!sites || origin.sites[0] === 0)) return origin;
    return { scope: frame.scope, sites: sites ?? [] };
  }

  function visitFunction(node: FunctionWithBody, around: Surroundings): void {
    const lists = Object.values(flows) as unknown[][];
    const lengths = lists.map(({ length }) => length);
    const scope = visitParts(node, around);
    const isWoven = lists.some(({ length }, index) => length > lengths[index]!);
    const holdsDrain = scope?.serves && scope.needsFrame;
    if (isWoven && !holdsDrain && isSelfContained(context, node))
      lists.forEach((list, index) => (list.length = lengths[index]!));
  }

  function visitParts(node: FunctionWithBody, around: Surroundings): Scope | undefined {
    let delegate: boolean | undefined;
    const isInDelegate = () => (delegate ??= isDelegate(context, node));
    const summary = summarize(context, node, (each) => reads.has(each));
    const mayOutlive =
      summary.suspends ||
      (summary.returns.length > 0 && (summary.hasInnerFunctions || isAsync(ts, node)));
    const takesPart = !!(around.component ?? around.frame) || (mayOutlive && isInDelegate());
    for (const parameter of node.parameters) search(parameter, around);

    const origin = originOf(node, around);
    const isInSite = origin?.sites[0] !== 0 && (around.isInSite || !!origin?.sites.length);
    const inside = { ...around, origin, isInSite, isInDelegate, isInFunction: true };
    const frame =
      takesPart && !ts.isConstructorDeclaration(node) ? addScope(node, summary, inside) : undefined;
    search(node.body, {
      ...inside,
      frame: frame ?? around.frame,
      heldReturns: frame?.scope.heldReturns,
    });
    return frame?.scope;
  }

  function addScope(node: FunctionWithBody, summary: Summary, place: Surroundings) {
    const { component, origin, isSpecified } = place;
    const name = isSpecified && publicName(context, node);
    const serves = name && isSpecified(name) ? name : undefined;
    if (serves) flows.shownFields.push(...shownFields(context, summary.returns));

    const variables = new Variables(context, node);
    const heldReturns = heldReturnsOf(node, summary, variables, place, serves);
    const needsFrame =
      summary.suspends ||
      awaitingReaders.has(node) ||
      heldReturns.length > 0 ||
      (summary.runsCode && !!origin && !isCalledAtOnce(context, node)) ||
      (summary.hasInnerFunctions && callsHold(context, summary)) ||
      (!!serves && mayWithdraw(context, node, summary));
    const scope: Scope = {
      node,
      startsFlow: !!component,
      needsFrame,
      heldReturns,
      givenPromises: heldReturns.length && !isAsync(ts, node) ? promisesAmong(node.parameters) : [],
      sites: [],
      origin,
      serves,
    };
    if (needsFrame || (summary.runsCode && component)) flows.scopes.push(scope);
    if (!needsFrame) return undefined;

    const reached = new Map<ts.Node, number[]>();
    for (const site of [...summary.awaits, ...heldReturns].sort(
      (a, b) => a.pos - b.pos || b.end - a.end,
    )) {
      if (site.end <= (scope.sites.at(-1)?.end ?? -1) || neverSettles(context, site)) continue;
      const callbacks = callbacksIn(context, site, variables);
      const number = callbacks.size && scope.sites.push(site);
      for (const [callback, isEarly] of callbacks)
        reached.set(callback, [...(reached.get(callback) ?? []), isEarly ? -number : number]);
    }
    return { scope, reached };
  }

  function heldReturnsOf(
    node: FunctionWithBody,
    { returns, hasInnerFunctions }: Summary,
    variables: Variables,
    { component, isInSite }: Surroundings,
    serves: string | undefined,
  ): ts.Expression[] {
    if (node.asteriskToken) return [];
    if (isAsync(ts, node)) return returns.filter((each) => mayBePromise(context, each, true));
    return [...new Set(returns.flatMap((each) => variables.makersOf(each)))].filter((maker) => {
      const continues = callbacksIn(context, maker, variables).size > 0;
      // Where the caller is known to wait, or only joins, a bare promise needs no following.
      if (!continues && (!component || isInSite)) return false;
      if (!serves && !hasInnerFunctions && isOwnAsyncCall(context, maker)) return false;
      return mayBePromise(context, maker, continues) && !isLookUp(context, maker);
    });
  }

  function promisesAmong(parameters: readonly ts.ParameterDeclaration[]): string[] {
    return parameters.flatMap(({ name }) =>
      ts.isIdentifier(name) && mayBePromise(context, name, false) ? name.text : [],
    );
  }

  // Every key is present, since V8 is slow to add one to a copy.
  search(file, {
    component: undefined,
    isSpecified: undefined,
    frame: undefined,
    origin: undefined,
    heldReturns: undefined,
    isInSite: false,
    isInDelegate: () => false,
    isInFunction: false,
    fetchesServices: fetchesServices(context, file),
  });
  for (const { node } of flows.scopes) {
    walkOwnBody(ts, node, (each) => {
      if (usingKind(ts, each) === 'await using' && ts.isForStatement(each.parent))
        report(context, each, 'unsupportedUsing', {});
    });
  }
  return flows;
}
