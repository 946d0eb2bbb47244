import { Component, Provides, Requires } from 'ipojo';

export interface Adder {
  add(value: number): number;
}

@Component
@Provides
export class StepAdder implements Adder {
  step = 1;

  add(value: number): number {
    return value + this.step;
  }
}

@Component
export class Caller {
  @Requires private adder!: Adder;

  once(value: number): number {
    return this.adder.add(value);
  }

  twice(value: number): number {
    return this.adder.add(this.adder.add(value));
  }

  async later(value: number): Promise<number> {
    return await this.adder.add(value);
  }

  async afterwards(value: number): Promise<number> {
    return (await this.adder.add(value - 1)) + 1;
  }

  async around(pause: Promise<void>): Promise<number> {
    const value = this.adder.add(0);
    await pause;
    return this.adder.add(value);
  }

  handOut(): Adder {
    return this.adder;
  }
}
