/** Puts a class's manifest entries and live links on the class itself. */
import { slotName, type ComponentEntry } from '../../runtime/model/manifest.js';
import { isSelective, providesPlainly } from '../../runtime/model/needs.js';
import {
  definitionsOf,
  type ClassModel,
  type DefinitionModel,
  type Link,
  type LinksModel,
} from '../model.js';
import { code, type Template } from './edits.js';
import { chainOf } from './entry-chain.js';
import { propertyKey, stringLiteral } from './literals.js';
import { serviceLinks } from './proxies.js';
import type { Weaver } from './weaver.js';

type Needs = Record<string, (entry: ComponentEntry) => unknown>;

/** What each built-in handler is needed for, in their order. A bundle holds those that are named. */
const HANDLERS: Needs = {
  requires: ({ dependencies }) => dependencies.length,
  properties: ({ properties }) => properties.length,
  lifecycle: ({ callbacks, controller }) =>
    callbacks.validate ?? callbacks.invalidate ?? callbacks.updated ?? controller,
  provides: (entry) => entry.provides && !providesPlainly(entry),
  plainProvides: providesPlainly,
  restart: ({ restart }) => restart,
};

/** The same for the parts of `requires`. */
const PARTS: Needs = {
  // In an unbind callback, a mandatory field may lack its provider too.
  absence: ({ dependencies }) => dependencies.some((each) => each.optional || each.callbacks),
  callbacks: ({ dependencies }) => dependencies.some(({ callbacks }) => callbacks),
  collections: ({ dependencies }) => dependencies.some(({ aggregate }) => aggregate),
  selection: ({ dependencies }) => dependencies.some(isSelective),
  waiting: ({ dependencies }) => dependencies.some(({ timeout }) => timeout),
};

export function weaveDefinitions(weaver: Weaver, classes: readonly ClassModel[]): void {
  const declared = classes.filter(({ isDeclared }) => isDeclared);
  if (!declared.length) return;
  const origin = originOf(weaver, declared);
  for (const model of declared) {
    const { node, entry, isReachable } = model;
    const { className } = entry;
    // A class inside a hoisted function may be defined before the file's constants are.
    const from = isReachable ? weaver.constant('$module', origin) : origin;
    const opening = `${weaver.runtime}.declare(${className}, ${from}, ${stringLiteral(className)})`;
    const calls = definitionsOf(model).flatMap(
      (each) => code`\n${opening}${chainOf(each)}${linksOf(weaver, each)};`,
    );
    // `load` can only reach what a module exports.
    const needsExport = isReachable && entry.export === slotName(className);
    const exported = needsExport ? `\nexport const ${entry.export} = ${className};` : '';
    weaver.add({ kind: 'append', node, syntax: 'statements', code: [...calls, exported] });
  }
}

/** What all the classes of a file have in common. */
function originOf(weaver: Weaver, classes: readonly ClassModel[]): string {
  const entries = classes.flatMap(definitionsOf).map(({ entry }) => entry as ComponentEntry);
  const needed = (needs: Needs) => Object.keys(needs).filter((key) => entries.some(needs[key]!));
  const parts = needed(PARTS).map((part) => `${part}: ${weaver.runtime}.${part}`);
  const requires = parts.length ? `requires({ ${parts.join(', ')} })` : 'requires()';
  const names = needed(HANDLERS);
  // `provides` serves the plain ones too.
  const handlers = names
    .filter((name) => name !== 'plainProvides' || !names.includes('provides'))
    .map((handler) => `${weaver.runtime}.${handler === 'requires' ? requires : handler}`);
  const [name, module] = [classes[0]!.packageName, entries[0]!.module].map(stringLiteral);
  return `{ package: ${name}, module: ${module}, handlers: [${handlers.join(', ')}] }`;
}

function linksOf(weaver: Weaver, { links }: DefinitionModel): Template {
  const linked = [...links].flatMap(([id, each]) => {
    const values = linkEntries(weaver, each);
    return values.length ? [code`${propertyKey(id)}: ${objectOf(values, '    ')}`] : [];
  });
  return linked.length ? code`\n  .link(${objectOf(linked, '  ')})` : [];
}

function objectOf(entries: Template[], indent: string): Template {
  return code`{${entries.flatMap((entry, index) => code`${index ? ',' : ''}\n${indent}  ${entry}`)}\n${indent}}`;
}

function linkEntries(weaver: Weaver, links: LinksModel): Template[] {
  const values = (['comparator', 'defaultImplementation', 'exception'] as const).flatMap((name) => {
    const link = links[name];
    return link ? [code`${name}: () => ${expressionOf(weaver, link)}`] : [];
  });
  return [...values, ...serviceLinks(weaver, links).map((text) => [text])];
}

function expressionOf(weaver: Weaver, link: Link): Template {
  if ('module' in link)
    return [`${weaver.namespace(link.module, '$linked')}[${stringLiteral(link.export)}]`];
  if ('local' in link) return [link.local];
  return link.property ? code`(${link.expression}).${link.property}` : [link.expression];
}
