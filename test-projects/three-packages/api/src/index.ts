export { Priced } from './priced.js';
export type { Prices } from './prices.js';
