/** The modules of one bundle, through all its updates. */
import type { Exports } from '../module-loader.js';
import { kindOfPath } from '../text-file.js';
import { chooseVersions } from './choice.js';
import { evaluate, noteLoaded } from './evaluate.js';
import { readFiles, type Files, type ModuleFile } from './files.js';
import {
  catchUpWithImports,
  installImportHook,
  resolveImport,
  routeImports,
} from './import-hook.js';
import { refuseNewDecorators } from './program.js';
import { letFileTimesPass, now } from './read-once.js';
import { CAN_REQUIRE_AGAIN, cannotRequire } from './require-esm.js';
import { installRequireHook } from './require-hook.js';
import { keyOf } from './scan.js';
import { assumeUnseenImports, type Build } from './unwatched.js';
import {
  clock,
  histories,
  IS_BUN,
  makeCurrent,
  needsRestart,
  reachedFrom,
  type Version,
} from './versions.js';

export class BundleModules {
  /** When they were first read. */
  private since: number | undefined;
  /** Every version that a component's module has had. */
  private readonly roots = new Set<Version>();
  /** The files of the last import that may ask for more than their text shows. */
  private computing: ModuleFile[] = [];

  /** The exports of each root by its path, as the files are on disk now. They run in that order. */
  async import(build: Build, timeout: number): Promise<Map<string, Exports>> {
    const { since } = this;
    this.since ??= now();
    if (since) await assumeUnseenImports(this.computing, build, since);
    const files = await this.read(build.roots);
    const { serial } = clock;
    const chosen = chooseVersions(files, since);
    const roots = build.roots.map((path) => chosen.get(path)!);
    for (const root of roots) this.roots.add(root);
    const used = [...reachedFrom(roots)].filter(({ path }) => files.has(path));
    const usedFiles = used.map(({ path }) => files.get(path)!);
    if (since) usedFiles.forEach(checkUnchanged);
    const decorating = used.filter(
      ({ path, number }) => number > 1 && files.get(path)!.usesHandlerDecorator,
    );
    if (since && decorating.length) await refuseNewDecorators(decorating.map(({ path }) => path));
    const isUpdate = Boolean(since) || used.some(({ number }) => number > 1);
    if (!CAN_REQUIRE_AGAIN && !IS_BUN) for (const file of usedFiles) checkRequired(file, chosen);
    used.forEach((version, index) => installHooks(version, usedFiles[index]!, isUpdate));

    const previous = [...chosen.keys()].map((path) => histories.get(path)!.current);
    routeImports(previous);
    const activation = activate([...chosen.values()]);
    try {
      const modules = new Map<string, Exports>();
      for (const root of roots) modules.set(root.path, await evaluate(root, files, timeout));
      noteLoaded(roots, files);
      this.computing = usedFiles.filter(computes);
      // Only its time tells whether a file that was imported unseen has been edited.
      if (this.computing.length) await letFileTimesPass(this.since);
      return modules;
    } catch (error) {
      catchUpWithImports();
      // Node remembers a failure for good, though its cause may pass, so the next try starts anew.
      for (const version of reachedFrom(roots))
        if (version.serial > serial && !version.isLoaded) version.isRetired = true;
      // While this import hung, a later one may have gone ahead.
      activate(previous.filter(({ path }) => histories.get(path)!.activation === activation));
      throw error;
    }
  }

  private async read(roots: string[]): Promise<Files> {
    catchUpWithImports();
    const lateRequestsOf = (path: string) => histories.get(path)?.lateRequests.values() ?? [];
    const files = await readFiles(roots, lateRequestsOf, resolveImport);
    if (![...files.values()].some(computes)) return files;
    // A computed specifier may name a file that was once imported in another way.
    const dropped = [...reachedFrom([...this.roots])]
      .map(({ path }) => path)
      .filter((path) => !files.has(path) && kindOfPath(path) === 'file');
    return dropped.length
      ? readFiles([...roots, ...dropped], lateRequestsOf, resolveImport)
      : files;
  }
}

const computes = (file: ModuleFile) => file.computesImport || file.computesRequire;

function activate(versions: Version[]): object {
  const activation = {};
  for (const version of versions) {
    makeCurrent(version);
    histories.get(version.path)!.activation = activation;
  }
  routeImports(versions);
  return activation;
}

function checkUnchanged({ change, resolutions }: ModuleFile): void {
  const found = change ?? [...resolutions.values()].find((each) => each.change)?.change;
  if (found) throw needsRestart(`${found}, and the runtime reads that only once`);
}

/** The file's resolutions include what its earlier versions asked for at run time. */
function checkRequired(file: ModuleFile, chosen: Map<string, Version>): void {
  const literal = new Set(file.requests.map(keyOf));
  for (const [key, { target }] of file.resolutions) {
    if (typeof target !== 'object' || !key.startsWith('require ')) continue;
    const { path, isEsm, number } = chosen.get(target.path)!;
    const mayAsk = file.computesRequire || literal.has(key);
    if (isEsm && number > 1 && mayAsk) throw cannotRequire(file.path, path);
  }
}

/** Only those that the version needs: a first load of plain imports needs none. */
function installHooks({ path, targets }: Version, file: ModuleFile, isUpdate: boolean): void {
  // What a computed specifier finds may go on to import in the other way.
  if (computes(file)) {
    installImportHook();
    installRequireHook();
  }
  for (const [key, target] of targets) {
    if (typeof target !== 'object') continue;
    const isRequire = key.startsWith('require ');
    if (isRequire && isUpdate) installRequireHook();
    if (target.number === 1 || IS_BUN || (isRequire && !target.isEsm)) continue;
    if (!installImportHook())
      throw needsRestart(`${path} needs ${target.path} anew, and this runtime has no module hooks`);
  }
}
