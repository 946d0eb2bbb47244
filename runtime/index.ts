export { Container } from './container.js';
export {
  Bind,
  BindingPolicy,
  Component,
  Controller,
  Instantiate,
  Invalidate,
  Modified,
  PostRegistration,
  PostUnregistration,
  Property,
  Provides,
  Requires,
  ServiceController,
  ServiceProperty,
  spec,
  Unbind,
  Updated,
  Validate,
} from './decorators.js';
export { ServiceUnavailableError } from './errors.js';
export { parseFilter } from './filter.js';
export { escapeFilterValue, FilterSyntaxError } from './filter-parser.js';
export { refresh } from './flow.js';
export { isNullable } from './proxies.js';

export type { Configuration } from './configuration.js';
export type {
  Comparator,
  ComponentOptions,
  DependencyOptions,
  InstantiateOptions,
  PropertyOptions,
  ProvidesOptions,
} from './decorators.js';
export type {
  ContainerDescription,
  DependencyDescription,
  InstanceDescription,
  InstanceState,
  ServiceDescription,
} from './description.js';
export type { Filter, Properties } from './filter.js';
export type { ComponentEntry, DependencyEntry, InstanceEntry, Manifest } from './manifest.js';
export type {
  Application,
  Bundle,
  ComponentInstance,
  ContainerOptions,
  ServiceEvent,
  ServiceList,
  ServiceReference,
  ServiceRegistration,
  Specification,
} from './types.js';
