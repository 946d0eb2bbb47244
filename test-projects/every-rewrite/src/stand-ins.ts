import { BindingPolicy, Component, isNullable, Requires, spec } from 'ipojo';
import { newestFirst, NoGreeter, Silent } from './fallbacks.js';
import type { Clock, Greeter, Meter } from './services.js';
import { say, tick, type Chapter } from './stage.js';

@Component
export class Linked {
  @Requires({ optional: true, defaultImplementation: Silent }) private fallback!: Greeter;
  @Requires({ optional: true, exception: NoGreeter }) private strict!: Greeter;
  @Requires({ optional: true, policy: BindingPolicy.DYNAMIC_PRIORITY, comparator: newestFirst })
  private newest!: Greeter;

  greetings(): unknown[] {
    let strict;
    try {
      strict = this.strict.greet('');
    } catch (error) {
      strict = error instanceof NoGreeter ? 'NoGreeter' : error;
    }
    return [this.fallback.greet(''), strict, this.newest.greet('')];
  }
}

export const links: Chapter = (stage) => {
  const linked = stage.start(Linked);
  say('links without providers', ...linked.greetings());
  for (const word of ['older', 'newer'])
    stage.container.register(spec<Greeter>(), { greet: () => word });
  say('links with providers', ...linked.greetings());
};

@Component
export class Patient {
  @Requires({ optional: true }) private meter!: Meter;
  @Requires({ optional: true, timeout: 60_000 }) private clock!: Clock;

  async measure(): Promise<unknown[]> {
    const { meter } = this;
    return [isNullable(meter), meter.count(), meter.isOn(), await meter.flush()];
  }

  async awaitedRead(): Promise<string> {
    return await this.clock.now();
  }

  waitingCall(): Promise<string> {
    return this.clock.now();
  }
}

export const standIns: Chapter = async (stage) => {
  const patient = stage.start(Patient);
  say('nullable', ...(await patient.measure()));
  const waiting = Promise.all([patient.awaitedRead(), patient.waitingCall()]);
  await tick();
  stage.container.register(spec<Clock>(), { now: () => Promise.resolve('noon') });
  say('timeout', ...(await waiting));
};
