// components/calls.ts with an ordinary field. This is also what InversifyJS, tsyringe and awilix
// leave behind once they have built an object.

export class StepAdder {
  step = 1;

  add(value) {
    return value + this.step;
  }
}

export class Caller {
  constructor(adder) {
    this.adder = adder;
  }

  once(value) {
    return this.adder.add(value);
  }

  twice(value) {
    return this.adder.add(this.adder.add(value));
  }

  async later(value) {
    return await this.adder.add(value);
  }

  async afterwards(value) {
    return (await this.adder.add(value - 1)) + 1;
  }

  async around(pause) {
    const value = this.adder.add(0);
    await pause;
    return this.adder.add(value);
  }
}
