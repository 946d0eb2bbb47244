import { locateManifest } from '../locate.js';
import { Lifetime } from './lifetime.js';
import { reportError, reportState, say } from './report.js';
import { Runner } from './runner.js';

export interface RunOptions {
  instances?: string[];
  watch?: boolean;
  metadata?: string;
  console?: boolean;
  drainTimeout?: number;
}

/** Throws for a fault in the arguments. From the first import on, `Lifetime` ends the process. */
export async function runUntilStopped(targets: string[], options: RunOptions): Promise<void> {
  const named = targets.length ? targets : [undefined];
  const paths = [...new Set(named.map(locateManifest))];
  const runner = new Runner([], options.drainTimeout);
  const lifetime = new Lifetime(() => runner.stop());
  process.setSourceMapsEnabled?.(true);

  async function start(manifests: string[]): Promise<void> {
    await runner.start(manifests);
    if (lifetime.isEnding) return;
    if (runner.isEmpty && !options.watch && !options.console) {
      say(
        'There is no instance to run. Add @Instantiate to a component, or pass --instances FILE.',
      );
      return lifetime.end();
    }
    lifetime.keepAlive();
    await reportState(runner.container, lifetime);
    if (!options.console || lifetime.isEnding) return;
    const { startConsole } = await import('../console/index.js');
    const prompt = startConsole({
      container: runner.container,
      update: async () => void (await runner.update()),
      stop: () => lifetime.end(),
    });
    lifetime.beforeEnd(() => prompt.close());
  }

  try {
    await start(paths);
  } catch (error) {
    reportError(error);
    await lifetime.end(1);
  }
}
