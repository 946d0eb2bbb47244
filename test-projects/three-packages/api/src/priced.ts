import { Requires } from 'ipojo';
import type { Prices } from './prices.js';

/** A component that extends this inherits its dependency, in any package. */
export abstract class Priced {
  @Requires private prices!: Prices;

  protected async total(items: string[]): Promise<number> {
    let cents = 0;
    for (const item of items) cents += await this.prices.priceOf(item);
    return cents;
  }
}
