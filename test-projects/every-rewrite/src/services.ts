export interface Store {
  readonly label: string;
  version(): number;
  load(): Promise<number>;
}

export interface Greeter {
  greet(name: string): string;
}

export interface Meter {
  count(): number;
  isOn(): boolean;
  flush(): Promise<number>;
}

export interface Clock {
  now(): Promise<string>;
}

export interface Repository<T> {
  first(): T;
}

export interface User {
  name: string;
}
