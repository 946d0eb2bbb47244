/** Which files must be analysed again after an edit. */
import type ts from 'typescript';
import type { Input, ProjectModel } from '../model.js';
import type { Context } from './context.js';

export function readInputs(
  context: Context,
  previous: ProjectModel | undefined,
): Map<string, Input> {
  const files = context.program.getSourceFiles();
  // With a file added or removed, the same import may resolve elsewhere.
  const areSameFiles =
    previous?.inputs.size === files.length &&
    files.every(({ fileName }) => previous.inputs.has(fileName));
  return new Map(
    files.map((sourceFile) => {
      const earlier = areSameFiles ? previous.inputs.get(sourceFile.fileName) : undefined;
      return [
        sourceFile.fileName,
        earlier?.sourceFile === sourceFile
          ? earlier
          : { sourceFile, imports: importsOf(context, sourceFile) },
      ];
    }),
  );
}

/** The files that changed, and all that import them, directly or not. */
export function affectedFiles(
  { ts }: Context,
  inputs: Map<string, Input>,
  previous: ProjectModel | undefined,
): Set<string> {
  const affected = new Set<string>();
  const importers = new Map<string, string[]>();
  const isGlobal = (file: ts.SourceFile) =>
    !ts.isExternalModule(file) || /\bdeclare\s+(global|module)\b/.test(file.text);
  for (const [name, { sourceFile, imports }] of inputs) {
    const earlier = previous?.inputs.get(name);
    if (earlier?.sourceFile !== sourceFile || earlier.imports.join() !== imports.join()) {
      if (!previous || isGlobal(sourceFile) || (earlier && isGlobal(earlier.sourceFile)))
        return new Set(inputs.keys());
      affected.add(name);
    }
    for (const imported of imports) {
      if (!importers.get(imported)?.push(name)) importers.set(imported, [name]);
    }
  }
  for (const [name, { sourceFile }] of previous?.inputs ?? []) {
    if (!inputs.has(name) && isGlobal(sourceFile)) return new Set(inputs.keys());
  }
  for (const name of affected)
    for (const importer of importers.get(name) ?? []) affected.add(importer);
  return affected;
}

function importsOf({ ts, checker, program }: Context, file: ts.SourceFile): string[] {
  if (program.isSourceFileDefaultLibrary(file)) return [];
  // The compiler's own list, which has `import('…')` types too. It is not in the public types.
  const specifiers = (file as ts.SourceFile & { imports?: readonly ts.Node[] }).imports ?? [];
  const modules = specifiers.flatMap((specifier) =>
    specifier.pos < 0 ? [] : (checker.getSymbolAtLocation(specifier)?.declarations ?? []),
  );
  return [...new Set(modules.filter(ts.isSourceFile).map(({ fileName }) => fileName))];
}
