/** A service is an ordinary interface. */
export interface Dictionary {
  readonly language: string;
  knows(word: string): Promise<boolean>;
}
