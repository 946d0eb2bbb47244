import type { HandledInstance, Handler, HandlerFactory } from '../../instance/handler.js';
import type { InstanceState } from '../../model/description.js';
import type { Configuration } from '../../model/types.js';
import { Publication } from './publication.js';

/** `@Provides` on a class, and no more. */
export const plainProvides: HandlerFactory = (instance) => {
  const { provides } = instance.entry;
  return provides && new Provides(instance, [new Publication(instance, provides)]);
};

/** Publishes an instance's services while it is valid. */
export class Provides<Published extends Publication> implements Handler {
  readonly name = 'provides';

  constructor(
    protected readonly instance: HandledInstance,
    protected readonly publications: Published[],
  ) {}

  configure(config: Configuration): () => void {
    return () => {
      for (const publication of this.publications) {
        publication.config = config;
        publication.isStale = true;
      }
    };
  }

  stateChanged(state: InstanceState): void {
    if (state === 'invalidating') for (const each of this.publications) each.withdraw();
  }

  step(): boolean {
    const { instance } = this;
    if (instance.state !== 'valid' || instance.isGoingDown) return false;
    for (const publication of this.publications) if (publication.update()) return true;
    return false;
  }

  describe(): object {
    const [provides, ...alsoProvides] = this.publications.map((each) => each.describe());
    return { serviceController: undefined, provides, ...(alsoProvides.length && { alsoProvides }) };
  }
}
