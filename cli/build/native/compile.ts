/**
 * A build with TypeScript 7, which has no transformer hook. It checks the user's text and emits
 * declarations from it, then emits JavaScript from the woven text, laid over the files in memory.
 */
import { statSync } from 'node:fs';
import type MagicString from 'magic-string';
import type TS from 'typescript';
import { isError } from '../../../transformer/diagnostics.js';
import type { Analysis, Project } from '../../../transformer/hosts/project.js';
import { weaveText } from '../../../transformer/weave/text-backend.js';
import type { History, Plan } from '../history.js';
import {
  conclude,
  emitsJavaScript,
  failure,
  fatalErrors,
  refuseOutFile,
  type BuildResult,
} from '../result.js';
import { convert } from './diagnostics.js';
import { mapToOriginal } from './maps.js';
import type { NativeSession } from './session.js';
import type { Checked, Emitted } from './worker.js';

export async function compileNatively(
  project: Project,
  history: History,
  session: NativeSession,
): Promise<BuildResult> {
  const started = Date.now();
  // The first check runs beside analysis. Later ones wait to learn which files need it.
  let checking = session.isWarm ? undefined : session.call('check');
  const { program } = project.load();
  refuseOutFile(project);
  if (program.getSyntacticDiagnostics().length) {
    const fatal = fatalIn(await (checking ??= session.call('check')), program);
    if (fatal.length) return failure(project, fatal);
  }

  const analysis = project.analyze();
  const plan = history.plan(analysis);
  checking ??= session.call('check', plan.stale && namesOf(plan.stale));
  const shouldEmit =
    emitsJavaScript(analysis.config.options) && !analysis.model.problems.some(isError);
  const emitting = shouldEmit
    ? project.guarded(() => emit(project, analysis, plan, session))
    : undefined;
  // With errors in the user's text, what comes of the woven text is of no interest.
  emitting?.catch(() => {});

  const checked = await checking;
  const fatal = fatalIn(checked, program);
  if (fatal.length) return failure(project, fatal);
  const emitted = checked.diagnostics.length ? undefined : await emitting;
  const diagnostics = convert([...checked.diagnostics, ...(emitted?.diagnostics ?? [])], program);
  const stale = plan.stale && new Set(namesOf(plan.stale));
  const declarations = checked.outputs.filter(({ source }) => stale?.has(source) ?? true);
  const outputs = [...(emitted?.outputs ?? []), ...declarations];
  // The two compilers each read the disk, so a file saved meanwhile may have been checked as it was.
  const isSettled = (name: string) =>
    (statSync(name, { throwIfNoEntry: false })?.ctimeMs ?? 0) <= started;
  const commit: Plan['commit'] = (written) => plan.commit(written, isSettled);
  return conclude(project, analysis, { commit }, diagnostics, outputs);
}

const namesOf = (files: readonly TS.SourceFile[]) => files.map(({ fileName }) => fileName);

function fatalIn({ config, syntax, general }: Checked, program: TS.Program) {
  const fatal = fatalErrors(convert(config, program), convert(syntax, program));
  return fatal.length ? fatal : convert(general, program);
}

function emit(
  { ts }: Project,
  { config, program, model }: Analysis,
  { stale }: Plan,
  session: NativeSession,
): Promise<Emitted> {
  const { outDir, sourceMap, inlineSourceMap } = config.options;
  const files = namesOf(
    (stale ?? program.getSourceFiles()).filter(
      (file) =>
        model.files.has(file.fileName) ||
        (outDir &&
          file.fileName.endsWith('.json') &&
          !program.isSourceFileFromExternalLibrary(file)),
    ),
  );
  const woven = new Map<string, MagicString>();
  for (const name of files) {
    const file = model.files.get(name);
    const text = file && weaveText(ts, file);
    if (text) woven.set(name, text);
  }
  const texts = Object.fromEntries([...woven].map(([name, text]) => [name, text.toString()]));
  return session.call('emit', files, texts).then(({ diagnostics, outputs }) => ({
    diagnostics,
    outputs: outputs.map((output) => {
      const text = (sourceMap || inlineSourceMap) && woven.get(output.source);
      return text ? mapToOriginal(output, text) : output;
    }),
  }));
}
