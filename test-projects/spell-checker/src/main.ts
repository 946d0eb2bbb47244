import { Container } from 'ipojo';
import { load } from 'ipojo/node';
import type { Editor } from './editor.js';
import { French } from './french.js';
import { Narrator } from './narrator.js';

const container = new Container();
const narrator = new Narrator(container);

async function proofread(): Promise<void> {
  const editor = container.instance<Editor>('editor')!;
  narrator.say('text', editor.state === 'valid' ? await editor.object!.proofread() : 'not checked');
}

async function step(title: string, action: () => unknown): Promise<void> {
  narrator.step(title);
  await action();
  narrator.showChanges();
  await proofread();
}

await step('The application starts. Unknown words are [in brackets].', () =>
  load(container, new URL('.', import.meta.url)),
);

await step('French arrives.', () => container.create(French, { 'instance.name': 'french' }));

await step('English leaves in the middle of a check, and waits for it to finish.', async () => {
  const check = proofread();
  const stopped = container.instance('english')!.stop();
  narrator.showChanges();
  await Promise.all([check, stopped]);
});

await step('French leaves too.', () => container.instance('french')!.stop());

await step('English comes back.', () => container.instance('english')!.start());

narrator.step('The application stops.');
await container.stop();
narrator.showChanges();
