/** The direct calls that may begin work on a service, which is then followed to its end. */
import type ts from 'typescript';
import {
  ASIDE,
  AWAITED,
  CALLBACK,
  DROPPED,
  HANDLE_INSIDE,
  OUTLASTED,
  PART,
  PROMISE,
  SUBSCRIBED,
} from '../../../runtime/model/call-kinds.js';
import type { TrackedCall } from '../../model.js';
import { unwrap, withWrappers } from '../../syntax.js';
import type { Context } from '../context.js';
import { isPromiseLike } from '../types/service-members.js';
import { withoutNullish } from '../types/shape.js';
import { isStream, kindOfResult, passesCallback } from './call-kinds.js';
import { fateOf, isOnlyInspected } from './fates.js';

type Call = ts.CallExpression | ts.TaggedTemplateExpression;

/** What is known of the value that a chain starts from. */
export interface Root {
  /** It is an injected field. */
  isRead: boolean;
  /** It may come from a bind callback or the container, which give out what no flow holds. */
  mayBeBare: boolean;
  /** It is read from a field, so the flow holds it whatever the caller awaits. */
  isPinned: boolean;
  /** Whether the function returns this call's promise, and keeps its flow until that settles. */
  isKeptOpen(call: ts.Node): boolean;
}

export const isCall = ({ ts }: Context, node: ts.Node): node is Call =>
  ts.isCallExpression(node) || ts.isTaggedTemplateExpression(node);

/** What a property is read from or a call is made on. */
function subjectOf({ ts }: Context, node: ts.Node): ts.Expression | undefined {
  if (ts.isTaggedTemplateExpression(node)) return node.tag;
  const isLink =
    ts.isCallExpression(node) ||
    ts.isElementAccessExpression(node) ||
    // No stand-in has another object's #private members.
    (ts.isPropertyAccessExpression(node) && !ts.isPrivateIdentifier(node.name));
  return isLink ? node.expression : undefined;
}

function receiverOf({ ts }: Context, node: ts.Node): ts.Expression | undefined {
  const isMember = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  return isMember ? unwrap(ts, node.expression) : undefined;
}

function nextLink(context: Context, node: ts.Node): ts.Node | undefined {
  const whole = withWrappers(context.ts, node);
  return subjectOf(context, whole.parent) === whole ? whole.parent : undefined;
}

/** Looks at the chain that ends in `last`, such as `this.db.select().from(t)`. */
export function trackedCall(
  context: Context,
  last: Call,
  rootAt: (node: ts.Expression) => Root | undefined,
): TrackedCall | undefined {
  const { ts } = context;
  for (let link = nextLink(context, last); link; link = nextLink(context, link))
    if (isCall(context, link)) return undefined;
  const chain: ts.Expression[] = [last];
  for (let subject; (subject = subjectOf(context, chain[0]!));) chain.unshift(unwrap(ts, subject));

  for (const [index, node] of chain.slice(0, -1).entries()) {
    // Wrapping `a?.b` in `a?.b.c()` would end the part that is skipped.
    const isWrappable =
      !ts.isOptionalChain(node) || !!(chain[index + 1] as ts.CallExpression).questionDotToken;
    const root = isWrappable && rootAt(node);
    if (!root) continue;
    // A member that is called needs its object as `this`, which must be safe to name again.
    const isCalledMember = isCall(context, chain[index + 1]!) && !isCall(context, node);
    const receiver = isCalledMember && !root.isRead ? receiverOf(context, node) : undefined;
    if (receiver && !ts.isIdentifier(receiver) && receiver.kind !== ts.SyntaxKind.ThisKeyword)
      continue;
    const found = follow(context, root, chain.slice(index + 1));
    return found && { root: node, receiver, ...found };
  }
  return undefined;
}

function follow(
  context: Context,
  root: Root,
  links: ts.Expression[],
): Pick<TrackedCall, 'links' | 'kind'> | undefined {
  let found;
  for (const [index, link] of links.entries()) {
    const type = withoutNullish(context.checker.getTypeAtLocation(link));
    if (!isCall(context, link)) {
      if (isStream(type) || isPromiseLike(context, type)) break; // The service only shows it.
      continue;
    }
    const kind = kindOfResult(context, type) | (passesCallback(context, link) ? CALLBACK : 0);
    if (kind & ~PART || (kind && link === links.at(-1))) found = { links: index + 1, kind };
    // What follows such a call is the caller's own work. Anything else may be a builder.
    if (kind & CALLBACK || isStream(type) || (kind & PROMISE && isSubscribedTo(context, link)))
      break;
  }
  const kind = found && withFate(context, links[found.links - 1]!, found.kind, root);
  if (!found || !kind) return undefined;
  const [first] = links;
  const isOneCall = found.links === 2 && context.ts.isPropertyAccessExpression(first!);
  return { links: isOneCall ? first.name.text : found.links, kind };
}

function resolvesToPart(context: Context, call: ts.Node): boolean {
  const value = context.checker.getAwaitedType(context.checker.getTypeAtLocation(call));
  return !value || !!(kindOfResult(context, value) & PART);
}

function isSubscribedTo(context: Context, call: ts.Node): boolean {
  const next = nextLink(context, call);
  return (
    !!next &&
    context.ts.isPropertyAccessExpression(next) &&
    /^(then|catch|finally)$/.test(next.name.text)
  );
}

/** The kind with what the caller does with the result, or 0 if that makes following it needless. */
function withFate(context: Context, call: ts.Node, given: number, root: Root): number {
  let end = call;
  for (let link; (link = nextLink(context, end));) end = link;
  const isLast = end === call;
  const fate = fateOf(context, end);
  let kind = given;
  if (isLast && !(kind & CALLBACK)) {
    // A builder that is awaited at once is gone, so only its value could be a part.
    if (fate === 'awaited' && kind & PART && !resolvesToPart(context, call)) kind &= ~PART;
    if (kind & (HANDLE_INSIDE | PART) && isOnlyInspected(context, call, !root.mayBeBare))
      kind &= ~(HANDLE_INSIDE | PART);
    const isOutlasted =
      (kind === PROMISE && (fate === 'awaited' || root.isKeptOpen(call))) ||
      (fate === 'consumed' && root.isPinned);
    if ((isOutlasted && root.isPinned) || (fate === 'dropped' && kind === PART)) return 0;
    if (isOutlasted) kind |= OUTLASTED;
  }
  if (!(kind & PROMISE)) return kind;
  if (isLast ? fate === 'awaited' || fate === 'combined' : isSubscribedTo(context, call))
    kind |= SUBSCRIBED;
  if (isLast && context.ts.isAwaitExpression(call.parent)) kind |= AWAITED;
  if (fate === 'dropped' || fate === 'kept') kind |= ASIDE;
  return fate === 'dropped' && isLast ? kind | DROPPED : kind;
}
