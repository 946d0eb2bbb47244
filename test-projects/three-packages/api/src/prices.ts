export interface Prices {
  /** In cents. */
  priceOf(item: string): Promise<number>;
}
