/** The format of `ipojo.manifest.json`. `manifest.schema.json` describes the same shape. */

/** Each format only adds optional keys to the one before, so an older entry needs no migration. */
export const FORMAT_VERSION = 2;
export const MANIFEST_FILE = 'ipojo.manifest.json';

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
export type JsonObject = Record<string, Json>;
export type Aliases = Record<string, string[]>;
export type Policy = 'dynamic' | 'static' | 'dynamic-priority';

export interface Manifest {
  formatVersion: number;
  /** The name of the package that was built. */
  package: string;
  /** The version of each other package whose specifications it provides or requires. */
  builtAgainst?: Record<string, string>;
  /** The other names that each of its specifications matches. */
  aliases?: Aliases;
  /** How each specification that its classes provide or require is called across a link. */
  remote?: Record<string, RemoteEntry>;
  components: ComponentEntry[];
  instances: InstanceEntry[];
  /** Classes with ipojo members but no `@Component`, for subclasses in other packages. */
  bases: ClassEntry[];
  /** The `container.register` calls in the source. */
  registrations: RegistrationEntry[];
  /** The `container.create` calls in the source. */
  creations: CreationEntry[];
}

/** What a remote method returns: a promise, or an async iterable. */
export type MethodKind = 'promise' | 'stream';

export type RemoteEntry = RemoteMethods | RemoteObstacle;

export interface RemoteMethods {
  methods: Record<string, MethodKind>;
  /** Those that a provider may lack. */
  optional?: string[];
}

/** A member that keeps its service from crossing a link. */
export interface RemoteObstacle {
  member: string;
  reason: string;
}

/** `file` is relative to the package's root; `line` and `column` count from 1. */
export interface SourcePosition {
  file: string;
  line: number;
  column: number;
}

/** What a woven class declares, with all that it inherits. A `#name` is written `Class#name`. */
export interface ClassEntry {
  className: string;
  /** The JavaScript file, relative to the manifest. */
  module: string;
  export: string;
  dependencies: DependencyEntry[];
  properties: PropertyEntry[];
  /** Method names, base classes first. */
  callbacks: { [kind in LifecycleCallback]?: string[] };
  controller?: ControllerEntry;
  serviceController?: ControllerEntry;
  /** Its first service. Those of the object itself come before those of its members. */
  provides?: ProvidesEntry;
  /** Its other services. */
  alsoProvides?: ProvidesEntry[];
  source?: SourcePosition;
}

export interface ComponentEntry extends ClassEntry {
  name: string;
  immediate: boolean;
  /** The static method that builds the object. Its parameters take the constructor's place. */
  factoryMethod?: string;
  /** The configuration is published with the services. */
  propagation?: true;
  restart?: RestartEntry;
}

/** How often a failed instance is started again, and how many milliseconds before the first time. */
export interface RestartEntry {
  attempts: number;
  delay: number;
}

/** `abortable` names those of the `validate` methods that take an `AbortSignal`. */
export type LifecycleCallback =
  'validate' | 'abortable' | 'invalidate' | 'updated' | 'postRegistration' | 'postUnregistration';

/** One service. The class's own service controller and registration callbacks apply to each. */
export interface ProvidesEntry {
  specifications: string[];
  properties: JsonObject;
  strategy: 'singleton' | 'instance';
  /** The field or getter that holds the service. Without one, the service is the object. */
  member?: string;
  /** Only in a base class. `specifications` is then for display. */
  generic?: GenericEntry;
  /** The indexes of the class's published properties that it has. The default is all. */
  published?: number[];
  /** Those of this service alone. */
  controllers?: ControllerEntry[];
  callbacks?: { [kind in 'postRegistration' | 'postUnregistration']?: string[] };
}

export interface DependencyEntry {
  id: string;
  specification: string;
  /** Only in a base class. `specification` is then for display. */
  generic?: GenericEntry;
  aggregate: boolean;
  optional: boolean;
  policy: Policy;
  filter?: string;
  from?: string;
  /** A name for display. The woven class holds the comparator itself. */
  comparator?: string;
  /** What an optional scalar field or parameter gives without a provider. */
  absent?: 'nullable' | 'null' | 'undefined' | 'default-implementation' | 'exception';
  defaultImplementation?: string;
  exception?: string;
  timeout?: number;
  /** Present only when proxies are turned off. */
  proxy?: false;
  /** Present only when the work that its services begin holds no drain. */
  hold?: false;
  /** How an aggregate field or parameter holds its services. */
  collection?: 'array' | 'list' | 'set';
  field?: string;
  /** The index of the constructor parameter. */
  parameter?: number;
  callbacks?: DependencyCallback[];
  source?: SourcePosition;
}

/** A specification that is built on a class's type parameters, and so differs for each subclass. */
export interface GenericEntry {
  className: string;
  /** The field or method that has the type, or the index of the constructor parameter. */
  member: string | number;
  /** How to make the name, then its aliases, where a declaration file hides the member's type. */
  templates?: Json[];
}

export interface DependencyCallback {
  type: 'bind' | 'unbind' | 'modified';
  method: string;
  parameters: CallbackParameter[];
}

export type CallbackParameter = 'service' | 'reference' | 'map' | 'properties';

export interface PropertyEntry {
  name: string;
  field?: string;
  method?: string;
  /** The name of a `set` accessor. */
  accessor?: string;
  /** The index of the constructor parameter. */
  parameter?: number;
  /** What configured text converts to. `any` takes a value as it is. */
  type: PropertyType;
  /** The values of a literal union or an enum. */
  choices?: (string | number)[];
  mandatory: boolean;
  /** Published with the services: a `@ServiceProperty`. */
  published: boolean;
  /** The default: a descriptor's, or the field's initialiser when it is a constant. */
  value?: Json;
  /** The default is a descriptor's, though the field has an initialiser. */
  overridesInitializer?: true;
  /** Only the object knows the initial value. */
  computed?: true;
  /** The component assigns to this published field, so its value cannot be known in advance. */
  assigned?: true;
  source?: SourcePosition;
}

export type ScalarType = 'string' | 'number' | 'boolean' | 'bigint';
export type PropertyType = ScalarType | `${ScalarType}[]` | 'any';

export interface ControllerEntry {
  field: string;
  /** The field may start out false, so only the object knows. */
  computed?: true;
  /** A descriptor's first value, which beats the field's initialiser. */
  value?: boolean;
  /** The one specification of a service that it governs. */
  specification?: string;
}

export interface InstanceEntry {
  /** The factory name. */
  component: string;
  name?: string;
  config: JsonObject;
  source?: SourcePosition;
}

/** A key is absent where the build cannot know its value. */
export interface RegistrationEntry {
  specifications?: string[];
  properties?: JsonObject;
  /** The further keys of `properties`, whose values are not constant. */
  computed?: string[];
  /** A `setProperties` call, which changes a service and adds none. */
  update?: true;
  /** A `bridge` call imports it. The text names the transport, such as `NATS`. */
  importedOver?: string;
  /** It stands for a component of this other package, which the source installs or creates. */
  package?: string;
  source?: SourcePosition;
}

/** A key is absent where the build cannot know its value. */
export interface CreationEntry {
  component?: string;
  config?: JsonObject;
  /** The further keys of `config`, whose values are not constant. */
  computed?: string[];
  /** A `reconfigure` call or an assignment to a service property, which adds no instance. */
  update?: true;
  /** The name of the instance that is updated. */
  instance?: string;
  /** The package of the component's class, if it is another. */
  package?: string;
  source?: SourcePosition;
}

export const servicesOf = ({
  provides,
  alsoProvides = [],
}: Pick<ClassEntry, 'provides' | 'alsoProvides'>): ProvidesEntry[] =>
  provides ? [provides, ...alsoProvides] : [];

/** `Hello` of `app#Hello`. Woven code depends on it, as the usual id of a dependency. */
export const withoutPackage = (name: string): string => name.slice(name.indexOf('#') + 1);

/** The hidden property behind a member. Woven code depends on this spelling. */
export const slotName = (member: string): string => `ipojo$${member.replace('#', '$')}`;

/** The property through which code outside the class reaches a member. */
export const reachableName = (member: string): string =>
  member.includes('#') ? slotName(member) : member;

/** The form in which a woven class carries its entries: moving a line must not change it. */
export function withoutPositions<T extends { source?: SourcePosition }>(entry: T): T {
  const { dependencies, properties } = entry as Partial<ClassEntry>;
  const copy = { ...entry };
  delete copy.source;
  if (!dependencies || !properties) return copy;
  return {
    ...copy,
    dependencies: dependencies.map(withoutPositions),
    properties: properties.map(withoutPositions),
  };
}
