/** Finds what a descriptor names as `Name`, `path/to/file#Name` or `org.example.Name`. */
import { dirname, resolve } from 'node:path';
import type ts from 'typescript';
import { nearest } from '../../diagnostics.js';
import type { Attribute } from '../../../runtime/node/formats/elements.js';
import { excerpt } from '../../../runtime/node/formats/input-file.js';
import { packageNameOfFile, report, type Context } from '../context.js';
import { portablePath } from '../portable-path.js';
import { renameOf } from '../types/declared-names.js';
import {
  declarationInScope,
  indexDeclarations,
  type Declaration,
  type Meaning,
} from './declarations.js';

const NOUNS: Record<Meaning, string> = {
  class: 'class',
  type: 'interface, class or type',
  value: 'class or function',
};

export const lastPart = (name: string): string => name.replace(/^.*[#.]/s, '');

const withoutExtension = (path: string) => path.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');

/** Of several, those whose folders end as the package of `org.example.Name` does. */
function inJavaPackage(declarations: Declaration[], written: string): Declaration[] {
  const parts = written.split('.').slice(0, -1);
  for (let first = 0; declarations.length > 1 && first < parts.length; first++) {
    const ending = `/${parts.slice(first).join('/')}`;
    const found = declarations.filter((each) => {
      const { fileName } = each.getSourceFile();
      return [dirname(fileName), withoutExtension(fileName)].some((path) => path.endsWith(ending));
    });
    if (found.length) return found;
  }
  return declarations;
}

export class Names {
  private readonly indexes = new Map<string, Map<string, Declaration[]>>();

  constructor(
    private readonly context: Context,
    /** The files that are woven. */
    readonly sources: ReadonlySet<ts.SourceFile>,
    private readonly descriptorPath: string,
  ) {}

  /** Reports a name that fits no declaration, or several. `scope` is the component's file. */
  find({ value, at }: Attribute, meaning: Meaning, scope?: ts.SourceFile): Declaration | undefined {
    const found = this.candidates(value, meaning, scope);
    if (found.length === 1) return found[0];
    const details = { name: excerpt(value), what: NOUNS[meaning] };
    if (found.length) {
      const choices = found
        .map((each) => this.fullName(each))
        .sort()
        .join(', ');
      return report(this.context, at, 'ambiguousName', { ...details, choices });
    }
    const suggestion = this.suggestion(lastPart(value), meaning);
    return report(this.context, at, 'unknownName', { ...details, suggestion });
  }

  /** The nearest place that has the name wins: the file, the project, globals, other packages. */
  candidates(written: string, meaning: Meaning, scope?: ts.SourceFile): Declaration[] {
    const name = lastPart(written);
    const inProject = this.index('project', meaning).get(name) ?? [];
    const inPackages = () =>
      (meaning === 'type' && this.index('packages', meaning).get(name)) || [];
    const visible = scope && declarationInScope(this.context, scope, name, meaning);
    const inScope = visible ? [visible.declaration] : [];
    const place = /^(.*)#/s.exec(written)?.[1];
    const searches = [
      () => (written === name && !visible?.isGlobal ? inScope : []),
      () => (meaning === 'type' && place === undefined ? this.renamedTo(written, name) : []),
      () => inProject,
      () => inScope,
      inPackages,
    ];
    for (const search of searches) {
      const found =
        place === undefined ? inJavaPackage(search(), written) : this.within(search(), place);
      if (found.length) return found;
    }
    return meaning === 'type' ? this.renamedTo(written) : [];
  }

  /** Those in a file, or else in a package. A path may leave out its first folders. */
  private within(declarations: Declaration[], place: string): Declaration[] {
    const { context } = this;
    const path = withoutExtension(place.replaceAll('\\', '/'));
    const bases = [dirname(this.descriptorPath), context.packages.project.root];
    const stemOf = (file: ts.SourceFile) => withoutExtension(file.fileName);
    const tests: ((file: ts.SourceFile) => boolean)[] = [
      ...bases.map(
        (base) => (file: ts.SourceFile) => resolve(stemOf(file)) === resolve(base, path),
      ),
      (file) => stemOf(file).endsWith(`/${path.replace(/^\.\//, '')}`),
      (file) => packageNameOfFile(context, file) === place,
    ];
    const fits = tests.map((test) => declarations.filter((each) => test(each.getSourceFile())));
    return fits.find((found) => found.length) ?? [];
  }

  /** The types whose `@specification` tag gives this name. */
  private renamedTo(written: string, declaredAs?: string): Declaration[] {
    const types = this.index('project', 'type');
    const searched = declaredAs ? (types.get(declaredAs) ?? []) : [...types.values()].flat();
    return searched.filter((each) => renameOf(this.context, each) === written);
  }

  private index(where: 'project' | 'packages', meaning: Meaning): Map<string, Declaration[]> {
    const key = `${where} ${meaning}`;
    const known = this.indexes.get(key);
    if (known) return known;
    const { program, packages } = this.context;
    const isOwn = (file: ts.SourceFile) =>
      this.sources.has(file) ||
      (meaning === 'type' && packages.of(file.fileName).root === packages.project.root);
    const files = program
      .getSourceFiles()
      .filter((file) => !program.isSourceFileDefaultLibrary(file))
      .filter((file) => isOwn(file) === (where === 'project'));
    const index = indexDeclarations(this.context, files, meaning);
    this.indexes.set(key, index);
    return index;
  }

  private suggestion(name: string, meaning: Meaning): string {
    const index = this.index('project', meaning);
    const near = index.has(name) ? name : nearest(name, [...index.keys()]);
    if (!near) return 'Declare it at the top level of a file that the tsconfig includes.';
    return `Did you mean "${near === name ? this.fullName(index.get(name)![0]!) : near}"?`;
  }

  private fullName(declaration: Declaration): string {
    const { fileName } = declaration.getSourceFile();
    const path = portablePath(dirname(this.descriptorPath), withoutExtension(fileName));
    return `${path}#${declaration.name.text}`;
  }
}
