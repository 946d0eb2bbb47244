// The least that keeps a call's services fixed with AsyncLocalStorage. It does no draining.
import { AsyncLocalStorage } from 'node:async_hooks';

const flows = new AsyncLocalStorage();

const inFlow = (body) => (flows.getStore() ? body() : flows.run([], body));

export class Caller {
  constructor(adder) {
    this.dependency = { current: adder };
  }

  get adder() {
    const { dependency } = this;
    const pins = flows.getStore();
    for (let i = 0; i < pins.length; i += 2) if (pins[i] === dependency) return pins[i + 1];
    pins.push(dependency, dependency.current);
    return dependency.current;
  }

  once(value) {
    return inFlow(() => this.adder.add(value));
  }

  later(value) {
    return inFlow(async () => await this.adder.add(value));
  }

  around(pause) {
    return inFlow(async () => {
      const value = this.adder.add(0);
      await pause;
      return this.adder.add(value);
    });
  }
}
