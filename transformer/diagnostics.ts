/** Every problem that a build can report. docs/errors.md is generated from this catalogue. */
import { FILE_PROBLEMS } from '../runtime/node/formats/catalogue.js';
import {
  error,
  problemAt,
  warning,
  type DetailsOf,
  type Location,
  type Problem,
} from '../runtime/node/formats/problem.js';

export { formatProblem, isError, nearest, suggest } from '../runtime/node/formats/problem.js';
export type { Location, Problem };

export const CATALOGUE = {
  ...FILE_PROBLEMS,

  // Decorators and their options
  misplacedDecorator: error(1001, '@{decorator} cannot be used here.', 'Put it on {place}.'),
  staticMember: error(
    1002,
    '@{decorator} cannot be used on the static member "{member}".',
    'Remove "static": each instance has its own.',
  ),
  unnamedClass: error(
    1003,
    'A class with ipojo decorators must be a named class declaration.',
    'Write it as "class Name".',
  ),
  unsupportedName: error(
    1004,
    'A member with @{decorator} needs a plain name.',
    'Name it with an identifier or a #private name.',
  ),
  missingComponent: error(
    1005,
    '@{decorator} has no effect, because "{class}" is not a component.',
    'Add @Component to the class.',
  ),
  abstractComponent: error(
    1006,
    'The abstract class "{class}" cannot be a component.',
    'Move @Component to its subclasses, which inherit its members.',
  ),
  clashingDecorators: error(
    1007,
    '@{decorator} cannot be combined with @{other} here.',
    'Remove one of them.',
  ),
  unknownOption: error(1008, '@{decorator} has no option "{option}".', '{suggestion}'),
  notConstant: error(
    1009,
    'The value of {what} is not known at build time.',
    'Use a literal, a const or an enum member.',
  ),
  badOption: error(1010, 'The option "{option}" must be {expected}.', 'Correct its value.'),
  storedDecorator: error(
    1012,
    '"{name}" holds the result of calling @{decorator}, which exists only at build time.',
    'Keep the options in the const instead, and write @{decorator}({name}).',
  ),
  foreignDecorator: error(1013, '@{other} cannot work on "{member}": {reason}.', '{remedy}'),

  // Specifications
  notASpecification: error(
    1101,
    '"{type}" is {what}, which cannot be a specification.',
    'Use an interface, a class or a named object type.',
  ),
  ambiguousSpecification: error(
    1102,
    'Two types have the specification name "{name}". The other is at {other}.',
    'Rename one, or give it a JSDoc tag: /** @specification another.Name */.',
  ),
  notImplemented: error(
    1103,
    '"{class}" does not implement {specification}.',
    'Implement it, or name another {role}.',
  ),
  strippedSpecification: warning(
    1104,
    '"removeComments" drops the @specification tag of "{type}" from its declaration file.',
    'Turn "removeComments" off, or other packages will know the type by another name.',
  ),
  hiddenGenericType: error(
    1105,
    'The type of "{member}" is computed from the type arguments of "{class}", whose declaration file hides it.',
    'Make the member protected in "{class}".',
  ),
  cannotTravel: error(
    1120,
    '"{type}" cannot be remote because of its member "{member}": {reason}.',
    'Give the link an interface whose methods take data, and return a Promise or an AsyncIterable of data.',
  ),

  // Dependencies
  unknownServiceType: error(
    1201,
    'The service type of the dependency "{id}" cannot be inferred.',
    '{suggestion}',
  ),
  conflictingOptions: error(
    1202,
    'The members of the dependency "{id}" disagree on "{option}": {first} and {second}.',
    'Make them agree, or give them different ids.',
  ),
  needsOptional: error(
    1203,
    '"{option}" applies only to an optional dependency.',
    'Add "optional: true", or remove the option.',
  ),
  needsScalar: error(
    1204,
    '"{option}" does not apply to an aggregate dependency.',
    'Remove the option, or depend on one service.',
  ),
  aggregateMismatch: error(
    1206,
    '"{member}" is declared {declared}, but the dependency says "aggregate: {aggregate}".',
    'Let the type decide: T is a scalar; T[], Set<T> and ServiceList<T> are aggregates.',
  ),
  badCallback: error(
    1207,
    '"{member}" has a signature that @{decorator} cannot call.',
    'Take {expected}.',
  ),
  parameterNeedsProxy: error(
    1208,
    'The constructor parameter "{member}" receives a proxy, so it cannot {what}.',
    '{instead}',
  ),
  unknownParameter: error(1209, 'The constructor has no parameter "{member}".', '{suggestion}'),
  notInjectable: error(
    1210,
    'Nothing can be passed for the constructor parameter "{member}": "{type}" is neither a service type nor a property type.',
    'Name its type, give it a default value, or make it a @Property field.',
  ),
  assignedDependency: error(
    1211,
    '"{member}" is injected, so the component cannot assign to it.',
    'Remove the assignment. For a fallback, use "defaultImplementation".',
  ),
  cannotWait: warning(
    1212,
    'This read of "{member}" cannot wait for its timeout, so it acts at once.',
    'Read it through "this" in an async function, or call a method that returns a promise.',
  ),

  // Components and instances
  duplicateComponent: error(
    1301,
    'Two components are named "{name}". The other is at {other}.',
    'Rename one, or use the "name" option of @Component.',
  ),
  duplicateProperty: error(
    1303,
    'Two members take the property "{name}".',
    'Give one of them another "name".',
  ),
  unreadableBase: error(
    1304,
    'The manifest of the base class "{class}" cannot be used: {reason}.',
    'Rebuild or reinstall its package, and upgrade ipojo if that package is newer.',
  ),
  unlistedComponent: warning(
    1305,
    'The manifest cannot list "{class}", because a namespace or an "export =" hides it.',
    'Export it from the top level of its module, or only container.install will find it.',
  ),

  // Flows
  unsupportedUsing: error(
    1401,
    'A flow cannot follow "await using" in the head of a counting "for" loop.',
    'Declare the resource in a block around the loop.',
  ),
  unclosedIterator: warning(
    1402,
    'For this target, TypeScript {version} does not close the iterator when the loop is left early, so a service behind it cannot drain.',
    'Set "target" to ES2018 or later, or upgrade to TypeScript 5.1 or later.',
  ),

  // XML descriptors
  unknownName: error(1517, 'The project has no {what} "{name}".', '{suggestion}'),
  ambiguousName: error(1518, 'More than one {what} is named "{name}".', 'Write one of: {choices}.'),
  unknownMember: error(1519, '"{class}" has no {what} "{member}".', '{suggestion}'),
  unusableMember: error(1520, 'The member "{member}" cannot be described: {reason}.', '{remedy}'),
  unusableName: error(1521, '"{name}" cannot be the {role}: {reason}.', '{remedy}'),
  describedTwice: error(
    1522,
    'The class "{class}" is already described on line {line}, and can be only one component.',
    'Describe an empty subclass of it, or configure two instances of the one component.',
  ),
  doubtfulComponent: warning(
    1523,
    'The project has no component "{name}", so another bundle must bring it.',
    '{suggestion}',
  ),
  decoratedComponent: error(
    1524,
    '"{class}" has @Component, so a descriptor cannot change its "{attribute}".',
    'Set it in the decorator, or remove the decorator.',
  ),
};

export type ProblemKind = keyof typeof CATALOGUE;

export type ProblemDetails<Kind extends ProblemKind> = DetailsOf<(typeof CATALOGUE)[Kind]>;

export function createProblem<Kind extends ProblemKind>(
  at: Location,
  kind: Kind,
  details: ProblemDetails<Kind>,
): Problem {
  return problemAt(at, CATALOGUE[kind], details);
}
