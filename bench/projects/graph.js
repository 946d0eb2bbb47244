// An application in which part i requires parts i/2 and i/3, written for ipojo and for each peer.
// Every part is a class of its own, whose constructor calls its dependencies.
import { range, sized } from '../harness/settings.js';
import { buildProject, importFrom, writeFiles } from '../harness/workspace.js';

export const PARTS = sized(10_000, 100);
const PARTS_PER_FILE = sized(100, 5);

const needsOf = (part) => (part ? [...new Set([Math.floor(part / 2), Math.floor(part / 3)])] : []);

/** What each part's `weigh()` returns when all is wired rightly. */
export function expectedWeights(count) {
  const weights = [];
  for (const part of range(count))
    weights.push(needsOf(part).reduce((sum, need) => sum + weights[need], 1));
  return weights;
}

const listNeeds = (part, write, separator = ', ') => needsOf(part).map(write).join(separator);

const members = (part, parameters, holder = '', firstStatement = '') => `
  private readonly weight: number;
  constructor(${parameters}) {
    ${firstStatement}
    this.weight = 1${listNeeds(part, (need) => ` + ${holder}part${need}.weigh()`, '')};
  }
  weigh(): number {
    return this.weight;
  }`;

const ipojoClass = (part) => `
export interface Part${part} {
  weigh(): number;
}

@Component @Provides @Instantiate
export class Unit${part} implements Part${part} {
  ${listNeeds(part, (need) => `@Requires private part${need}!: Part${need};`, '\n  ')}
  ${members(part, '', 'this.')}
}`;

const decoratedPeer = (library) => ({
  header: `import { inject, injectable } from '${library}';`,
  writeClass: (part) => `
@injectable()
export class Unit${part} {${members(
    part,
    listNeeds(part, (need) => `@inject('part${need}') part${need}`),
  )}}`,
});

const PEERS = {
  inversify: decoratedPeer('inversify'),
  tsyringe: decoratedPeer('tsyringe'),
  awilix: {
    header: '',
    writeClass: (part) => `
export class Unit${part} {${members(
      part,
      listNeeds(part, (need) => `part${need}`),
    )}}`,
  },
  cordis: {
    header: `import { Service } from 'cordis';`,
    writeClass: (part) => `
export class Unit${part} extends Service {
  static inject = [${listNeeds(part, (need) => `'part${need}'`)}];
  ${members(part, 'context', 'context.', `super(context, 'part${part}', true);`)}
}`,
  },
};

const groupsOf = (count, perFile) =>
  range(count / perFile).map((file) => range(perFile).map((index) => file * perFile + index));

/** The sources of `count` ipojo components, by path. */
export function graphSources(count, perFile = PARTS_PER_FILE) {
  const files = groupsOf(count, perFile).map((parts, file) => {
    const imports = [...new Set(parts.flatMap(needsOf))]
      .filter((need) => need < parts[0])
      .map((need) => `import type { Part${need} } from './parts${Math.floor(need / perFile)}.js';`);
    const header = `import { Component, Instantiate, Provides, Requires } from 'ipojo';`;
    return [`src/parts${file}.ts`, [header, ...imports, ...parts.map(ipojoClass), ''].join('\n')];
  });
  return Object.fromEntries(files);
}

export const graphProject = (count) => `graph-${count}`;

export const buildGraph = (count) => buildProject(graphProject(count), graphSources(count));

export async function buildPeerGraphs() {
  const { transformSync } = await import('esbuild');
  const compilerOptions = { experimentalDecorators: true };
  const options = { loader: 'ts', target: 'es2022', tsconfigRaw: { compilerOptions } };
  for (const [peer, { header, writeClass }] of Object.entries(PEERS)) {
    groupsOf(PARTS, PARTS_PER_FILE).forEach((parts, file) => {
      const { code } = transformSync(header + parts.map(writeClass).join('\n'), options);
      writeFiles(`graph-${peer}`, { [`dist/parts${file}.js`]: code });
    });
  }
}

/** The classes of a built graph, in the order of their numbers. */
export async function importGraph(project, count = PARTS, perFile = PARTS_PER_FILE) {
  const modules = await Promise.all(
    range(count / perFile).map((file) => importFrom(project, `dist/parts${file}.js`)),
  );
  return range(count).map((part) => modules[Math.floor(part / perFile)][`Unit${part}`]);
}
