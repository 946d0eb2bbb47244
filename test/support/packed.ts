// The package as users get it: packed, and installed outside the checkout.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT, succeed } from './cli.js';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'ipojo-packed-')));
process.on('exit', () => rmSync(home, { recursive: true, force: true }));

/** The path of the tarball. It holds dist/ as it is, since other tests are using that. */
export function tarball() {
  const { name, version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const path = join(home, `${name}-${version}.tgz`);
  if (!existsSync(path))
    succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', home], { cwd: ROOT });
  return path;
}

/** The folder of the installed package. No `typescript` is installed beside it. */
export function installedPackage() {
  const installed = join(home, 'node_modules/ipojo');
  if (!existsSync(installed)) {
    writeFileSync(join(home, 'package.json'), '{}');
    succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', tarball()], {
      cwd: home,
    });
  }
  return installed;
}

export const installedCli = () => join(installedPackage(), 'dist/esm/cli/main.js');

/** An empty folder from which the installed package resolves, and each of `links` (name → folder). */
export function packedDirectory(links = {}) {
  installedPackage();
  const directory = mkdtempSync(join(home, 'project-'));
  const all = { '@types/node': join(ROOT, 'node_modules/@types/node'), ...links };
  for (const [name, target] of Object.entries(all)) {
    const link = join(directory, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(target, link, 'junction');
  }
  return directory;
}

/** The node_modules of test/toolchains/NAME, installed from its lock file on first use. */
export function toolchain(name) {
  const directory = join(ROOT, 'test/toolchains', name);
  const lock = join(directory, 'node_modules.lock');
  const isInstalled = () => existsSync(join(directory, 'node_modules/.package-lock.json'));
  // Test files run side by side, and two of them may ask for the same toolchain.
  for (const deadline = Date.now() + 300_000; !isInstalled();) {
    if (Date.now() > deadline)
      throw new Error(`Remove ${lock}, which an interrupted run left behind`);
    if (mkdirSync(lock, { recursive: true }) === undefined) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
      continue;
    }
    try {
      succeed('npm', ['ci', '--prefer-offline', '--no-audit', '--no-fund'], { cwd: directory });
    } finally {
      rmSync(lock, { recursive: true });
    }
  }
  return join(directory, 'node_modules');
}
