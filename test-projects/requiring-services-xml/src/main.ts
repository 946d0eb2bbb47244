import { Container } from 'ipojo';
import { ArrayConsumer } from './aggregates.js';
import { FieldConsumer } from './injection.js';
import { OptionalCallbacks } from './optional.js';
import { SortedConsumer, StaticConsumer } from './policies.js';
import { Greeter } from './providers.js';
import { LoyalConsumer } from './selection.js';

const container = new Container();
container.install(Greeter);
container.create(Greeter, { 'instance.name': 'french', language: 'fr', message: 'Bonjour' });
container.create(Greeter, { 'instance.name': 'german', language: 'de', message: 'Hallo' });

const consumers = {
  field: container.create(FieldConsumer),
  optional: container.create(OptionalCallbacks),
  from: container.create(LoyalConsumer),
  array: container.create(ArrayConsumer),
  sorted: container.create(SortedConsumer),
  static: container.create(StaticConsumer),
};

function report(title: string) {
  console.log(title);
  for (const [name, { state, object }] of Object.entries(consumers))
    console.log(`  ${name}: ${state === 'valid' ? object?.greet() : state}`);
}

report('Three providers');
await container.instance('english')?.stop();
report('English has left');
await container.instance('french')?.stop();
await container.instance('german')?.stop();
report('All have left');
await container.stop();
