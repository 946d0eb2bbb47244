import { Priced, type Prices as PriceService } from '@shop/api';
import { Component, Instantiate, Requires, Validate } from 'ipojo';

@Component
@Instantiate
export class Till extends Priced {
  @Requires({ id: 'euros', filter: '(currency=EUR)' }) private euros!: PriceService;

  @Validate
  async open(): Promise<void> {
    const [tea, total] = [await this.euros.priceOf('tea'), await this.total(['tea', 'cake'])];
    console.log(`Tea is ${tea} cents, and ${total} with cake.`);
  }
}
