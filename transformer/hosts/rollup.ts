/** `ipojo/rollup`. Rollup has no TypeScript of its own, so this plugin yields JavaScript. */
import { createRollupPlugin } from 'unplugin';
import type { PluginOptions } from './bundler/options.js';
import { isTypeScript, scriptOf } from './bundler/paths.js';
import {
  emitManifest,
  resolveApplication,
  startBuild,
  type RollupContext,
} from './bundler/rollup-hooks.js';
import { Session } from './bundler/session.js';

export type { PluginOptions };

export default function ipojo(options?: PluginOptions): { name: string } {
  const session = new Session(options);
  const hooks = {
    buildStart(this: RollupContext) {
      startBuild(session, this);
    },
    resolveId: {
      // After any alias of the user's.
      order: 'post',
      handler(id: string, importer: string | undefined) {
        const path = importer && scriptOf(importer);
        const isOurs = path && isTypeScript(path);
        return (
          resolveApplication(session, id, importer) ??
          (isOurs ? session.workspace.projectOf(path).resolve(id, path) : undefined)
        );
      },
    },
    load: {
      // Before @rollup/plugin-typescript, which would compile the text on disk.
      order: 'pre',
      handler(this: RollupContext, id: string) {
        const application = session.application(id, this);
        if (application) return application;
        const module = session.moduleOf(id, this);
        if (!module) return undefined;
        this.addWatchFile(scriptOf(id)!);
        const output = module.toJavaScript();
        // Rollup decodes a map in place.
        return { code: output.code, map: JSON.stringify(output.map) };
      },
    },
    generateBundle(this: RollupContext) {
      emitManifest(session, this);
    },
  };
  return createRollupPlugin(() => ({ name: 'ipojo', rollup: hooks }))() as { name: string };
}
