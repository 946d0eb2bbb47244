import type { Prices } from '@shop/api';
import { Component, Instantiate, Provides } from 'ipojo';

@Component
@Provides({ properties: { currency: 'EUR' } })
@Instantiate
export class PriceList implements Prices {
  private readonly cents = new Map([
    ['tea', 250],
    ['cake', 400],
  ]);

  async priceOf(item: string): Promise<number> {
    return this.cents.get(item) ?? 0;
  }
}
