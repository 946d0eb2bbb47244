/** The instances of `--instances` files. */
import type { Container } from '../../runtime/container.js';
import { messageOf } from '../../runtime/errors.js';
import type { InstanceEntry } from '../../runtime/manifest.js';
import { didYouMean, nearMisses } from '../../runtime/why/spelling.js';

export interface ExtraInstance extends InstanceEntry {
  /** `file:line:column`, for messages. */
  place: string;
}

export async function readExtraInstances(files: string[] = []): Promise<ExtraInstance[]> {
  if (!files.length) return [];
  const { readInstancesFile } = await import('../instances/index.js');
  return files.flatMap((file) =>
    readInstancesFile(file).map((entry) => ({
      ...entry,
      place: entry.source ? `${file}:${entry.source.line}:${entry.source.column}` : file,
    })),
  );
}

/** Finds a misspelt component before anything has started. */
export function checkComponents(extras: ExtraInstance[], components: string[]): void {
  const known = new Set(components);
  const stray = extras.find(({ component }) => !known.has(component));
  if (!stray) return;
  const near = nearMisses(stray.component, known);
  const advice = near.length ? didYouMean(near) : '"ipojoc inspect" lists the components.';
  throw new Error(`${stray.place}: No component is named "${stray.component}". ${advice}`);
}

export function createInstance(container: Container, extra: ExtraInstance): void {
  const { component, name, config, place } = extra;
  try {
    container.create(component, name === undefined ? config : { ...config, 'instance.name': name });
  } catch (cause) {
    throw new Error(`${place}: ${messageOf(cause)}`, { cause });
  }
}
