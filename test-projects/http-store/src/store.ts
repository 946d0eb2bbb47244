export interface Store {
  /** Tells one store from another. */
  name(): string;
  read(): Promise<string>;
}
