import { ts } from '../../transformer/hosts/bundled-compiler.js';
import { ConfigScript, propertyOf } from './config-script.js';
import { JsonFile } from './json-file.js';
import type { Project } from './project.js';

const ENTRY = 'ipojo/jest';
/** The key of ts-jest's own presets, so that this entry takes their place. */
const PATTERN = String.raw`^.+\.tsx?$`;
/** ts-jest as a pattern's transformer, alone or with options, which ipojo/jest passes on. */
const AS_TRANSFORMER = /(?<=[$)]['"]\s*:\s*\[?\s*['"])ts-jest(?=['"])/g;

export function setUpJest(project: Project): void {
  const { folder, packageJson } = project;
  if (!project.uses('jest') && !project.uses('ts-jest')) return;
  if (!project.uses('ts-jest')) {
    folder.advice.push(`For Jest, install ts-jest, and use '${ENTRY}' to transform TypeScript.`);
    return;
  }
  const name =
    project.configOf('jest') ??
    (folder.has('jest.config.json')
      ? 'jest.config.json'
      : packageJson.get('jest') && 'package.json');
  if (typeof name !== 'string') {
    const transform = `{ '${JSON.stringify(PATTERN).slice(1, -1)}': '${ENTRY}' }`;
    return folder.create('jest.config.cjs', `module.exports = { transform: ${transform} };\n`);
  }
  const text = folder.read(name);
  if (text.includes(ENTRY)) return;
  const replaced = text.replace(AS_TRANSFORMER, ENTRY);
  if (replaced !== text) return folder.update(name, replaced, 'transform');
  // The other presets carry options, which a new entry would lose.
  const hasPlainPreset = !/ts-jest\/presets\/(?!default['"])|Esm|Preset\((?!\))/.test(text);
  if (!hasPlainPreset || !addTransform(project, name)) {
    folder.advice.push(`In ${name}, use '${ENTRY}' in "transform", with the options of ts-jest.`);
  }
}

function addTransform({ folder }: Project, name: string): boolean {
  if (name.endsWith('.json')) {
    const file = new JsonFile(folder, name);
    const path = [...(name === 'package.json' ? ['jest'] : []), 'transform', PATTERN];
    file.add(path, ENTRY);
    return file.get(...path) === ENTRY;
  }
  const script = new ConfigScript(name, folder.read(name));
  if (!script.config) return false;
  const entry = `${script.quoted(PATTERN)}: ${script.quoted(ENTRY)}`;
  const transform = propertyOf(script.config, 'transform');
  if (!transform) {
    folder.update(name, script.append(script.config, `transform: { ${entry} }`), 'transform');
    return true;
  }
  const object = ts.isPropertyAssignment(transform) && transform.initializer;
  if (!object || !ts.isObjectLiteralExpression(object)) return false;
  // An entry of the user's may already claim TypeScript files.
  if (!object.properties.every(ts.isSpreadAssignment)) return false;
  folder.update(name, script.append(object, entry), 'transform');
  return true;
}
