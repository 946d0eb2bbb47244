/** Joins the files' models into the manifest, and finds what is wrong only in the whole. */
import {
  FORMAT_VERSION,
  type ClassEntry,
  type ComponentEntry,
  type Manifest,
} from '../../runtime/manifest.js';
import type { Location } from '../diagnostics.js';
import type { FileModel, SpecificationUse } from '../model.js';
import { positionOf, report, type Context } from './context.js';

export const isComponent = (entry: ClassEntry): entry is ComponentEntry => 'name' in entry;

export function linkManifest(context: Context, files: FileModel[]): Manifest {
  const classes = files
    .flatMap((file) => file.classes)
    .filter(({ isDeclared, isReachable }) => isDeclared && isReachable);
  const place = (at: Location) => Object.values(positionOf(context, at)).join(':');

  function refuseRepeats(
    kind: 'duplicateComponent' | 'duplicateInstance',
    named: (readonly [unknown, Location])[],
  ): void {
    const seen = new Map<unknown, Location>();
    for (const [name, at] of named) {
      const other = seen.get(name);
      if (other) report(context, at, kind, { name: name as string, other: place(other) });
      else if (name !== undefined) seen.set(name, at);
    }
  }

  refuseRepeats(
    'duplicateComponent',
    classes.map(({ entry, at }) => [isComponent(entry) ? entry.name : undefined, at]),
  );
  refuseRepeats(
    'duplicateInstance',
    classes.flatMap(({ instances, instanceLocations }) =>
      instances.map(
        ({ name, config }, index) =>
          [name ?? config['instance.name'], instanceLocations[index]!] as const,
      ),
    ),
  );

  const firstUses = new Map<string, SpecificationUse>();
  const reported = new Set<string>();
  for (const use of files.flatMap((file) => file.specifications)) {
    const key = `${use.packageRoot}\0${use.name}`;
    const first = firstUses.get(key);
    if (!first) firstUses.set(key, use);
    else if (first.declaration !== use.declaration && !reported.has(use.declaration)) {
      reported.add(use.declaration);
      report(context, use.at, 'ambiguousSpecification', { name: use.name, other: place(first.at) });
    }
  }

  const entries = classes.map(({ entry }) => entry);
  return {
    formatVersion: FORMAT_VERSION,
    package: context.packages.project.name,
    components: entries.filter(isComponent),
    instances: classes.flatMap(({ instances }) => instances),
    bases: entries.filter((entry) => !isComponent(entry)),
    registrations: files.flatMap((file) => file.registrations),
    creations: files.flatMap((file) => file.creations),
  };
}
