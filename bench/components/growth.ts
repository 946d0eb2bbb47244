import { Component, Provides, Requires } from 'ipojo';
import type { Adder } from './calls.js';

export interface Link {
  depth(): number;
}

@Component({ immediate: true })
@Provides
export class ChainLink implements Link {
  @Requires private previous!: Link;
  private readonly length: number;

  constructor() {
    this.length = this.previous.depth() + 1;
  }

  depth(): number {
    return this.length;
  }
}

@Component
export class Collector {
  @Requires private adders!: Adder[];

  total(): number {
    return this.adders.reduce((sum, adder) => adder.add(sum), 0);
  }
}

export interface Measure {
  measure(): number;
}

@Component
@Provides
export class Typical implements Measure {
  @Requires private adder!: Adder;
  @Requires private link!: Link;

  measure(): number {
    return this.adder.add(this.link.depth());
  }
}
