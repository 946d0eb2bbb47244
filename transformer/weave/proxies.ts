/** A service's smart proxy and nullable object. Each class has its own, so calls stay monomorphic. */
import type { LinksModel, ServiceMember } from '../model.js';
import { isIdentifier, propertyKey, stringLiteral } from './literals.js';
import type { Weaver } from './weaver.js';

const NULLABLE_VALUES = {
  number: '0',
  bigint: 'BigInt(0)',
  boolean: 'false',
  void: 'undefined',
  other: 'null',
};

const keyOf = ({ key, isSymbol }: ServiceMember) =>
  isSymbol ? `[Symbol.${key}]` : propertyKey(key);
const nameOf = ({ key, isSymbol }: ServiceMember) =>
  isSymbol ? `Symbol.${key}` : stringLiteral(key);
const accessOf = (member: ServiceMember) =>
  !member.isSymbol && isIdentifier(member.key) ? `.${member.key}` : `[${nameOf(member)}]`;
const objectOf = (members: string[]) =>
  `{${members.map((member) => `\n        ${member}`).join(',')}\n      }`;

/** The entries of a dependency's links that come from its service type. */
export function serviceLinks(
  weaver: Weaver,
  { service, needsProxy, needsNullable, hasTimeout }: LinksModel,
): string[] {
  if (!service) return [];
  const { isCallable, isOpen } = service;
  // A stand-in must not be thenable. A real service's `then` is forwarded by the runtime.
  const members = service.members.filter(({ key }) => key !== 'then');
  const links = isCallable ? ['callable: true'] : [];
  // Functions, open types and plain data need a real `Proxy`, to be called, searched or spread.
  if (needsProxy && !isCallable && !isOpen && members.some(({ kind }) => kind !== 'property')) {
    links.push(
      `proxy: () => (${objectOf(members.flatMap((member) => forwarders(weaver, member, hasTimeout)))})`,
    );
  }
  if (needsNullable) links.push(`nullable: () => (${objectOf(members.map(nullableMember))})`);
  return links;
}

function forwarders(weaver: Weaver, member: ServiceMember, hasTimeout = false): string[] {
  const [key, access] = [keyOf(member), accessOf(member)];
  const service = 'this.ipojo$.service()';
  if (
    member.isPromise &&
    (member.kind === 'method' || (hasTimeout && member.kind === 'function'))
  ) {
    const call = `${hasTimeout ? 'this.ipojo$.waiting()' : service}${access}(...args)`;
    return [`${key}(...args) { return this.ipojo$.holding(() => ${call}); }`];
  }
  if (member.kind === 'method') return [`${key}(...args) { return ${service}${access}(...args); }`];
  const value =
    member.kind === 'function'
      ? `${weaver.runtime}.member(${service}, ${nameOf(member)})`
      : service + access;
  return [
    `get ${key}() { return ${value}; }`,
    `set ${key}(value) { ${service}${access} = value; }`,
  ];
}

function nullableMember(member: ServiceMember): string {
  const plain = NULLABLE_VALUES[member.result];
  const value = member.isPromise ? `Promise.resolve(${plain})` : plain;
  return `${keyOf(member)}: ${member.kind === 'property' ? '' : '() => '}${value}`;
}
