import {
  Component,
  Controller,
  Instantiate,
  Invalidate,
  Property,
  Provides,
  ServiceController,
  ServiceProperty,
  spec,
} from 'ipojo';
import type { Greeter } from './services.js';
import { say, type Chapter } from './stage.js';

@Component({ immediate: true })
@Provides
@Instantiate({ name: 'polite', config: { word: 'Hello', marks: '2' } })
export class Polite implements Greeter {
  @Property word!: string;
  @Property marks = 1;
  @ServiceProperty tone = 'warm';
  @Controller isWell = true;
  @ServiceController isOpen = true;

  greet(name: string): string {
    return `${this.word} ${name}${'!'.repeat(this.marks + 1)}`;
  }

  @Invalidate stop(): void {
    say('invalidate', 'Polite');
  }
}

export const properties: Chapter = async ({ container }) => {
  container.install(Polite);
  const instance = container.instance<Polite>('polite')!;
  const polite = instance.object!;
  const count = (filter?: string) => container.getAll(spec<Greeter>(), filter).length;
  say('properties', container.get(spec<Greeter>())!.greet('world'));
  polite.tone = 'cold';
  say('service property', count('(tone=warm)'), count('(tone=cold)'));
  polite.isOpen = false;
  say('service controller', count(), instance.state);
  polite.isWell = false;
  await container.settled();
  say('controller', instance.state);
};
