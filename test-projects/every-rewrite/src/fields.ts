import { Bind, Component, Requires, spec, Unbind, Validate, type ServiceList } from 'ipojo';
import type { Repository, Store, User } from './services.js';
import { say, type Chapter } from './stage.js';

@Component
export class Fields {
  @Requires private store!: Store;
  @Requires private array!: Store[];
  @Requires private list!: ServiceList<Store>;
  @Requires private users?: Repository<User>;
  readonly versionAtBirth: number;

  constructor(readonly parameter: Store) {
    this.versionAtBirth = this.store.version();
  }

  direct(): number {
    return this.store.version();
  }

  destructured(): string {
    const { store } = this;
    return store.label;
  }

  handOut(): Store {
    return this.store;
  }

  aggregates(): unknown[] {
    return [Array.isArray(this.array), this.array.length, this.list.size];
  }

  firstUser(): string | undefined {
    return this.users?.first().name;
  }
}

export const fields: Chapter = (stage) => {
  const object = stage.start(Fields);
  const proxy = object.handOut();
  say('spec', spec<Store>(), spec<Repository<User>>());
  say('read', object.versionAtBirth, object.direct(), object.destructured());
  stage.swap();
  say('read after a swap', object.versionAtBirth, object.direct(), object.destructured());
  say('proxies', proxy.version(), proxy.label, object.parameter.version());
  say('aggregates', ...object.aggregates());
  const absent = object.firstUser();
  stage.container.register(spec<Repository<User>>(), { first: () => ({ name: 'first' }) });
  say('optional', absent, object.firstUser());
};

@Component
export class Callbacks {
  @Bind private bindStore(store: Store): void {
    say('bind', store.label);
  }

  @Unbind private unbindStore(store: Store): void {
    say('unbind', store.label);
  }

  @Validate private start(): void {
    say('validate', 'Callbacks');
  }
}

export const callbacks: Chapter = (stage) => {
  stage.start(Callbacks);
  stage.swap();
};
