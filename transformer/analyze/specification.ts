/** The name of a service type: `<package>#<type>`, the same from source, declarations and aliases. */
import type ts from 'typescript';
import type { Location } from '../diagnostics.js';
import { locate, packageNameOf, report, type Context } from './context.js';
import { stemOf } from './packages.js';

export interface Specification {
  name: string;
  /** The type's own name, from which dependency ids are made. */
  shortName: string;
  /** Absent where only a name was given. */
  type?: ts.Type;
}

/** The names that type parameters stand for. */
export type TypeArguments = ReadonlyMap<ts.Type, string>;

const MOST_NESTING = 20;

/** Says what a type is, when it is nothing that can have a name. */
class Unnamable extends Error {}

export function specificationNamed(name: string): Specification {
  return { name, shortName: name.replace(/<.*/s, '').replace(/^.*[#.]/s, '') };
}

export function specificationOf(
  context: Context,
  type: ts.Type,
  at: ts.Node | Location,
): Specification | undefined {
  const found = trySpecification(context, type, at);
  if (typeof found !== 'string') return found;
  return report(context, at, 'notASpecification', {
    type: context.checker.typeToString(type),
    what: found,
  });
}

/** The specification, or what the type is instead. */
export function trySpecification(
  context: Context,
  type: ts.Type,
  at: ts.Node | Location,
  typeArguments: TypeArguments = new Map(),
): Specification | string {
  try {
    const kind = kindOf(context, type);
    if (kind) return kind;
    const named = new Namer(context, locate(at)).named(type, typeArguments, 0);
    return named ? { ...named, type } : 'a type without a name';
  } catch (error) {
    if (error instanceof Unnamable) return error.message;
    throw error;
  }
}

/** What the parameters of a generic class or interface stand for in `type`. */
export function typeArgumentsOf(
  context: Context,
  type: ts.Type,
  at: ts.Node,
  outer: TypeArguments,
): TypeArguments {
  const names = new Map<ts.Type, string>();
  const given = argumentsOf(context, type);
  for (const [index, parameter] of (parametersOf(type) ?? []).entries()) {
    try {
      names.set(parameter, new Namer(context, locate(at)).print(given[index]!, outer, 0));
    } catch (error) {
      if (!(error instanceof Unnamable)) throw error;
    }
  }
  return names;
}

function kindOf({ ts, checker }: Context, type: ts.Type): string | undefined {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive))
    return 'too wide a type';
  if (type.flags & ts.TypeFlags.TypeParameter) return 'a type parameter';
  if (type.isUnion())
    return type.types.some(({ flags }) => flags & ts.TypeFlags.Object) ? 'a union' : 'a primitive';
  const parts = type.isIntersection() ? type.types : [type];
  if (!parts.every(({ flags }) => flags & ts.TypeFlags.Object)) return 'a primitive';
  return checker.isArrayType(type) || checker.isTupleType(type) ? 'an array' : undefined;
}

const parametersOf = (type: ts.Type) =>
  (type as Partial<ts.TypeReference>).target?.localTypeParameters;

function argumentsOf({ checker }: Context, type: ts.Type): readonly ts.Type[] {
  const target = (type as Partial<ts.TypeReference>).target;
  if (!target?.localTypeParameters) return [];
  const first = target.outerTypeParameters?.length ?? 0;
  return checker
    .getTypeArguments(type as ts.TypeReference)
    .slice(first, first + target.localTypeParameters.length);
}

class Namer {
  constructor(
    private readonly context: Context,
    private readonly at: Location,
  ) {}

  named(type: ts.Type, known: TypeArguments, depth: number): Specification | undefined {
    const { ts } = this.context;
    const print = (each: ts.Type) => this.print(each, known, depth + 1);
    const symbol = type.getSymbol();
    const isInstance =
      type.flags & ts.TypeFlags.Object &&
      !((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous);
    if (isInstance && symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) {
      return this.declared(symbol, argumentsOf(this.context, type).map(print));
    }
    return (
      type.aliasSymbol &&
      this.aliased(type.aliasSymbol, (type.aliasTypeArguments ?? []).map(print), depth)
    );
  }

  /** A type argument. Unions and members are sorted, since their order depends on the checker. */
  print(type: ts.Type, known: TypeArguments, depth: number): string {
    const { ts, checker } = this.context;
    if (depth > MOST_NESTING) throw new Unnamable(`nested deeper than ${MOST_NESTING} types`);
    const print = (each: ts.Type) => this.print(each, known, depth + 1);
    if (type.flags & ts.TypeFlags.TypeParameter) {
      if (!known.has(type)) throw new Unnamable('built on a type parameter');
      return known.get(type)!;
    }
    if (type.flags & ts.TypeFlags.EnumLike) {
      return `${packageNameOf(this.context, type.symbol)}#${checker.typeToString(type)}`;
    }
    if (type.isUnion()) {
      const parts = type.types.map(print);
      const isBoolean = parts.includes('true') && parts.includes('false');
      return [
        ...new Set(
          parts.map((part) => (isBoolean && /^(true|false)$/.test(part) ? 'boolean' : part)),
        ),
      ]
        .sort()
        .join(' | ');
    }
    if (checker.isArrayType(type) || checker.isTupleType(type)) {
      const items = checker.getTypeArguments(type as ts.TypeReference).map(print);
      if (checker.isTupleType(type)) return `[${items.join(', ')}]`;
      return / [|&] /.test(items[0]!) ? `(${items[0]})[]` : `${items[0]}[]`;
    }
    const named =
      type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) &&
      this.named(type, known, depth);
    if (named) return named.name;
    if (type.isIntersection()) return type.types.map(print).sort().join(' & ');
    if (!(type.flags & ts.TypeFlags.Object) || type.getCallSignatures().length) {
      return checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
    }
    const members = type
      .getProperties()
      .map((member) => `${member.name}: ${print(checker.getTypeOfSymbol(member))}`);
    return `{ ${members.sort().join('; ')} }`;
  }

  /** `type Users = Box<User>` is another name for `Box<User>`, not a type of its own. */
  private aliased(alias: ts.Symbol, args: string[], depth: number): Specification {
    const { ts, checker } = this.context;
    const declaration = alias.declarations?.find(ts.isTypeAliasDeclaration);
    if (
      declaration &&
      ts.isTypeReferenceNode(declaration.type) &&
      !renameOf(this.context, declaration)
    ) {
      let target = checker.getSymbolAtLocation(declaration.type.typeName);
      if (target && target.flags & ts.SymbolFlags.Alias) target = checker.getAliasedSymbol(target);
      // `Pick<…>` and its like describe a shape; the alias that the user wrote is the name.
      if (
        target &&
        target.flags & ts.SymbolFlags.TypeAlias &&
        packageNameOf(this.context, target) !== 'global'
      ) {
        const parameters = declaration.typeParameters ?? [];
        const known = new Map(
          parameters.map((parameter, index) => [
            checker.getTypeAtLocation(parameter),
            args[index]!,
          ]),
        );
        const inner = declaration.type.typeArguments ?? [];
        return this.aliased(
          target,
          inner.map((node) => this.print(checker.getTypeFromTypeNode(node), known, depth + 1)),
          depth + 1,
        );
      }
    }
    return this.declared(alias, args);
  }

  private declared(symbol: ts.Symbol, args: string[]): Specification {
    const { context } = this;
    const declarations = symbol.declarations ?? [];
    const first: ts.NamedDeclaration | undefined = declarations[0];
    const shortName = first?.name?.getText();
    if (!first || !shortName) throw new Unnamable('a type without a name');
    const file = first.getSourceFile();
    const renamed = declarations.map((each) => renameOf(context, each)).find(Boolean);
    const name = renamed ?? `${packageNameOf(context, symbol)}#${shortName}`;
    const { removeComments, declaration, composite } = context.program.getCompilerOptions();
    if (renamed && removeComments && (declaration ?? composite) && !file.isDeclarationFile) {
      report(context, first, 'strippedSpecification', { type: shortName });
    }
    context.specifications.push({
      name,
      packageRoot: context.packages.of(file.fileName).root,
      // A package's ESM and CommonJS declarations of one type are that type.
      declaration: `${file.isDeclarationFile ? stemOf(file.fileName) : file.fileName}:${first.pos}`,
      at: file.isDeclarationFile ? this.at : locate(first),
    });
    return { name: args.length ? `${name}<${args.join(', ')}>` : name, shortName };
  }
}

/** Read from the text, because `tsc` does not parse JSDoc in TypeScript files. */
function renameOf({ ts }: Context, declaration: ts.Node): string | undefined {
  const { text } = declaration.getSourceFile();
  const comments = (ts.getLeadingCommentRanges(text, declaration.pos) ?? []).map(({ pos, end }) =>
    text.slice(pos, end),
  );
  const doc = comments.findLast((comment) => comment.startsWith('/**'));
  return doc && /[\s*]@specification[ \t]+([^\s*]+)/.exec(doc)?.[1];
}
