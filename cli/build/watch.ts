import { watch } from 'chokidar';
import { messageOf } from '../../runtime/errors.js';
import { formatProblem } from '../../transformer/diagnostics.js';
import { ts } from '../../transformer/hosts/bundled-compiler.js';
import { Project } from '../../transformer/hosts/project.js';
import { compile } from './compile.js';

export interface WatchResult {
  isSuccess: boolean;
  manifestPath: string;
}

/** Builds now and after each change. The next build waits until `onBuild` has settled. */
export function watchProject(
  options: { project?: string; metadata?: string },
  onBuild: (result: WatchResult) => void | Promise<void>,
): { close(): Promise<void> } {
  const project = new Project({ tsconfig: options.project, metadata: options.metadata });
  let queue = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;

  async function build(): Promise<void> {
    const { isSuccess, diagnostics, problems, manifestPath } = compile(project);
    for (const { messageText } of diagnostics)
      console.error(ts.flattenDiagnosticMessageText(messageText, '\n'));
    for (const problem of problems) console.error(formatProblem(problem));
    await onBuild({ isSuccess, manifestPath });
  }

  function schedule(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(build).catch((error) => console.error(messageOf(error)));
    }, 30);
  }

  const watcher = watch(project.directory, { ignoreInitial: true, ignored: /node_modules/ })
    .on('ready', schedule)
    .on('all', (_, path) => /(?<!\.d)\.(ts|xml)$|tsconfig.*\.json$/.test(path) && schedule());
  return {
    async close() {
      clearTimeout(timer);
      await watcher.close();
      await queue;
    },
  };
}
