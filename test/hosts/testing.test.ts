import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fake, startComponent } from '../../dist/esm/runtime/testing.js';
import { compileModule } from '../support/project.js';

const { Shop, Lazy, Closed } = await compileModule(`
export interface Prices { priceOf(): number; close(): void }
@Component export class Shop {
  @Requires({ filter: '(currency=EUR)' }) private prices!: Prices;
  @Property tax = 0;
  opening = 0;
  @Validate async open() { await null; this.opening = this.prices.priceOf() + this.tax; }
  @Invalidate close() { this.prices.close(); }
}
@Component @Provides export class Lazy { constructor() { throw new Error('no stock'); } }
@Component export class Closed { @Controller isOpen = false; }
`);

const prices = (members = {}, currency = 'EUR') =>
  fake('app#Prices', { priceOf: () => 10, close() {}, ...members }, { currency });
const failing = () => {
  throw new Error('broken');
};
const reasonOf = (promise) =>
  promise.then(
    () => 'resolved',
    ({ message }) => message,
  );

test('waits for an async @Validate, at the start and after each change', async () => {
  const first = prices();
  const shop = await startComponent(Shop, { fakes: [first], config: { tax: 2 } });
  assert.is(shop.object.opening, 12);
  await shop.remove(first);
  assert.is(shop.instance.state, 'invalid');
  assert.match(await reasonOf(shop.remove(first)), 'app#Prices is not published');
  await shop.add(prices({ priceOf: () => 5 }));
  assert.is(shop.object.opening, 7);
  await shop.stop();
  assert.is(shop.instance.state, 'stopped');
});

test('says why a component is invalid', async () => {
  assert.is(
    await reasonOf(startComponent(Shop, { fakes: [prices({}, 'USD')] })),
    'Shop is invalid. It needs a fake of app#Prices that matches (currency=EUR).',
  );
  assert.match(await reasonOf(startComponent(Closed)), '@Controller field is false');
});

test('rejects with what the component threw', async () => {
  assert.is(await reasonOf(startComponent(Lazy)), 'no stock');
  assert.is(
    await reasonOf(startComponent(Shop, { fakes: [prices({ priceOf: failing })] })),
    'broken',
  );
  const shop = await startComponent(Shop, { fakes: [prices({ close: failing })] });
  assert.is(await reasonOf(shop.stop()), 'broken');
});

test.run();
