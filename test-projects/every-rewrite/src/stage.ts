import { Container, spec, type ServiceRegistration } from 'ipojo';
import type { Store } from './services.js';

export type Chapter = (stage: Stage) => void | Promise<void>;

export const say = (topic: string, ...values: unknown[]): void =>
  console.log(`${topic}: ${values.map(String).join(' ')}`);

export const tick = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** A container whose one store, at first version 1, can be swapped for the next version. */
export class Stage {
  readonly container = new Container({
    onError: (error) => say('error', error),
    // Shorter than the 8 s after which V8 collects in an idle process, which would hide a lost hold.
    drainTimeout: 5000,
  });
  private version = 0;
  private registration: ServiceRegistration | undefined;

  constructor() {
    this.swap();
  }

  readonly swap = (): void => {
    const old = this.registration;
    const version = ++this.version;
    this.registration = this.container.register(spec<Store>(), {
      label: `store-${version}`,
      version: () => version,
      load: () => Promise.resolve(version),
    });
    void old?.unregister();
  };

  /** Swaps in a later task, while the caller is suspended. */
  readonly pause = (): Promise<void> => tick().then(this.swap);

  start<T extends object>(type: new (...args: never[]) => T): T {
    return this.container.create(type).object!;
  }
}

/** Plays each chapter on a stage of its own. */
export async function tell(chapters: Chapter[]): Promise<void> {
  for (const chapter of chapters) {
    const stage = new Stage();
    await chapter(stage);
    await stage.container.stop();
  }
  console.log('The end');
}
