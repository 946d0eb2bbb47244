import { dirname } from 'node:path';
import { Container } from '../../runtime/container/container.js';
import { factoriesOf, fullNameOf } from '../../runtime/model/definition.js';
import type { Application, Bundle, ComponentInstance } from '../../runtime/model/types.js';
import { readApplication } from '../../runtime/node/application.js';
import type { FollowedFile } from '../../runtime/node/instances/file.js';
import type { Plugins } from '../../runtime/node/plugins/types.js';
import { versionWarner } from '../../runtime/node/versions.js';
import { refuseMisspelt } from './extra-instances.js';
import { reportFailure, reportPlugin, reportWarning, type Changes } from './report.js';

export interface RunnerOptions {
  instances?: string[];
  plugins?: string;
  drainTimeout?: number;
  lifecycleTimeout?: number;
}

/** One container with a bundle for each manifest, and with what instances files and plugins add. */
export class Runner {
  readonly container: Container;
  private readonly bundles = new Map<string, Bundle>();
  plugins: Plugins | undefined;
  private files: FollowedFile[] = [];
  private isStopping = false;
  private mustReadAgain = false;
  private failures = 0;

  constructor(private readonly options: RunnerOptions) {
    const { drainTimeout, lifecycleTimeout } = options;
    this.container = new Container({
      drainTimeout,
      lifecycleTimeout,
      onWarning: reportWarning,
      onError: (error, instanceName) => {
        this.failures++;
        reportFailure(error, instanceName);
      },
    });
  }

  get isEmpty(): boolean {
    const isFollowing = this.files.length > 0 || !!this.plugins;
    return !isFollowing && [...this.bundles.values()].every((each) => !each.instances.length);
  }

  /** Comes first, so that a faulty file shows before anything is built or imported. */
  async readInstances(): Promise<void> {
    const { instances = [] } = this.options;
    if (!instances.length) return;
    const { FollowedFile } = await import('../../runtime/node/instances/file.js');
    this.files = instances.map((file) => new FollowedFile(this.container, file));
  }

  /** Imports everything before it starts anything. If it rejects, it leaves the container empty. */
  async start(manifests: string[]): Promise<void> {
    const applications = new Map<string, Application>();
    const timeout = this.container.options.lifecycleTimeout;
    for (const path of manifests)
      applications.set(path, await readApplication(path, timeout, versionWarner(this.container)));
    if (this.mustReadAgain) await this.readInstances();
    if (this.isStopping) return;
    const { plugins } = this.options;
    try {
      if (plugins === undefined)
        refuseMisspelt(
          this.files.flatMap((file) => file.firstEntries),
          [...applications.values()].flatMap(entriesOf),
        );
      for (const [path, application] of inInstallOrder(applications)) {
        this.bundles.set(path, this.container.install(application));
      }
      // Before the plugins, of which one may hang.
      for (const file of this.files) {
        file.isPatient = plugins !== undefined;
        await file.open();
      }
      if (plugins !== undefined) await this.openPlugins(plugins, manifests);
    } catch (error) {
      await this.stopAll();
      for (const bundle of this.bundles.values()) await bundle.uninstall();
      this.bundles.clear();
      // `--watch` starts again, and the fault may have been in one of the files.
      this.mustReadAgain = true;
      throw error;
    }
  }

  /** Updates the bundle of one manifest, or all of them. */
  async update(manifest?: string): Promise<Changes> {
    const before = this.instances();
    for (const [path, bundle] of this.bundles) {
      if ((manifest ?? path) === path && !this.isStopping) await bundle.update();
    }
    const after = this.instances();
    const names = [...after.keys()];
    return {
      replaced: names.filter((name) => before.has(name) && before.get(name) !== after.get(name)),
      added: names.filter((name) => !before.has(name)),
      removed: [...before.keys()].filter((name) => !after.has(name)),
    };
  }

  /** Resolves to whether every instance stopped without an error. */
  async stop(): Promise<boolean> {
    const { failures } = this;
    this.isStopping = true;
    await this.stopAll();
    return this.failures === failures;
  }

  private async openPlugins(folder: string, manifests: string[]): Promise<void> {
    const { open } = await import('../../runtime/node/plugins/index.js');
    const host = [...new Set([...manifests.map(dirname), process.cwd()])];
    this.plugins = await open(this.container, folder, { host, onChange: reportPlugin });
    for (const file of this.files) {
      file.isPatient = false;
      file.componentsChanged();
    }
  }

  /** The container goes first, so that it takes consumers down before their providers. */
  private async stopAll(): Promise<void> {
    const followers = [...this.files, ...(this.plugins ? [this.plugins] : [])];
    await Promise.all([this.container.stop(), ...followers.map((each) => each.close())]);
  }

  private instances(): Map<string, ComponentInstance | undefined> {
    const { container } = this;
    return new Map(
      container.describe().instances.map(({ name }) => [name, container.instance(name)]),
    );
  }
}

const entriesOf = ({ components }: Application) =>
  components.flatMap(factoriesOf).map(({ entry }) => entry);
const componentNames = (application: Application) =>
  application.components
    .flatMap(factoriesOf)
    .flatMap((factory) => [factory.entry.name, fullNameOf(factory)]);

/** As given, except that a descriptor's instance of another bundle's component must come later. */
function* inInstallOrder(applications: Map<string, Application>): Generator<[string, Application]> {
  const waiting = [...applications];
  const installed = new Set<string>();
  const isReady = ([, application]: [string, Application]) => {
    const own = new Set(componentNames(application));
    return application.instances.every(
      ({ component }) => own.has(component) || installed.has(component),
    );
  };
  while (waiting.length) {
    const [next] = waiting.splice(Math.max(waiting.findIndex(isReady), 0), 1);
    for (const name of componentNames(next![1])) installed.add(name);
    yield next!;
  }
}
