import type { ServiceReference } from 'ipojo';
import type { Greeter } from './services.js';

export class Silent implements Greeter {
  greet(): string {
    return '...';
  }
}

export class NoGreeter extends Error {}

export const newestFirst = (a: ServiceReference, b: ServiceReference): number => b.id - a.id;
