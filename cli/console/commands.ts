import type { Container } from '../../runtime/container/container.js';
import { parseFilter } from '../../runtime/filter/matcher.js';
import { fullNameOf } from '../../runtime/model/definition.js';
import type { ComponentInstance } from '../../runtime/model/types.js';
import type { Plugins } from '../../runtime/node/plugins/types.js';
import { findInstance } from '../../runtime/why/explanation.js';
import { explain, formatExplanation } from '../../runtime/why/index.js';
import { didYouMean, nearMisses } from '../../runtime/why/spelling.js';
import { withProgress } from '../plugin/progress.js';
import { pluginsTable } from '../plugin/views.js';
import { printable, table } from '../terminal.js';
import { instanceDetails, instancesTable, servicesTable, stateText } from './views.js';
import { applySettings, splitWords, type Word } from './words.js';

export interface Session {
  container: Container;
  plugins?: Plugins;
  update(): Promise<void>;
  exit(): void;
}

interface Command {
  /** Capitals name the arguments, and decide what is completed. */
  usage: string;
  summary: string;
  run(session: Session, words: Word[]): string | void | Promise<string>;
}

/** A transition that takes longer goes on behind the prompt, where `why` can tell what holds it. */
const PATIENCE_MS = 2000;

const COMMANDS: Record<string, Command> = {
  instances: {
    usage: '',
    summary: 'list the instances and their states',
    run: ({ container }) => instancesTable(container.describe()),
  },
  instance: {
    usage: 'NAME',
    summary: "show an instance's configuration, services and bindings",
    run({ container }, [word]) {
      const { name, config } = named(container, word!);
      return instanceDetails(container.describe(), {
        name,
        config: container.host.conceal(config),
      });
    },
  },
  services: {
    usage: '[SPECIFICATION] [FILTER]',
    summary: 'list the published services',
    run({ container }, words) {
      let { services } = container.describe();
      for (const { text } of words) {
        const filter = text.startsWith('(') ? parseFilter(text) : undefined;
        services = services.filter(({ properties }) =>
          filter
            ? filter.matches(properties)
            : (properties.objectClass as string[]).some(
                (name) => name === text || name.endsWith(`#${text}`),
              ),
        );
      }
      return servicesTable(services);
    },
  },
  why: {
    usage: 'NAME',
    summary: "explain an instance's state, down to the root cause",
    run: ({ container }, [name]) =>
      formatExplanation(explain(container, named(container, name!).name)),
  },
  start: changing('NAME', 'start a stopped instance', (instance) => instance.start()),
  stop: changing('NAME', 'stop an instance', (instance) => void instance.stop()),
  dispose: changing('NAME', 'stop an instance and remove it', (each) => void each.dispose()),
  create: {
    usage: 'COMPONENT [key=value …]',
    summary: 'create and start an instance; instance.name=… names it',
    run: ({ container }, [component, ...settings]) =>
      outcome(container, container.create(component!.text, applySettings({}, settings))),
  },
  reconfigure: changing(
    'NAME key=value …',
    'change these keys of its configuration; key=null removes one',
    (instance, settings) => instance.reconfigure(applySettings(instance.config, settings)),
  ),
  replace: {
    usage: 'NAME [key=value …]',
    summary: 'move to a new instance with these keys changed, or keep this one if that fails',
    async run({ container }, [name, ...settings]) {
      const instance = named(container, name!);
      return outcome(container, await instance.replace(applySettings(instance.config, settings)));
    },
  },
  update: {
    usage: '',
    summary: 'load the latest build, and replace the components that changed',
    run: (session) => session.update().then(() => 'Updated.'),
  },
  plugins: {
    usage: '',
    summary: 'list the plugins and their states',
    run: (session) => pluginsTable(pluginsOf(session).list()),
  },
  add: {
    usage: 'SOURCE',
    summary: 'install or upgrade a plugin',
    async run(session, [source]) {
      const plugins = pluginsOf(session);
      const { name, version, state } = await withProgress((onProgress) =>
        plugins.add(source!.text, { onProgress }),
      );
      return printable(`${name}@${version} is ${state}`);
    },
  },
  remove: {
    usage: 'PLUGIN',
    summary: 'stop and uninstall a plugin',
    run: (session, [name]) =>
      pluginsOf(session)
        .remove(name!.text)
        .then(() => 'Removed.'),
  },
  help: {
    usage: '',
    summary: 'list the commands',
    run: () =>
      table(
        Object.entries(COMMANDS).map(([name, each]) => [`${name} ${each.usage}`, each.summary]),
      ),
  },
  exit: { usage: '', summary: 'stop the application', run: (session) => session.exit() },
};

export const COMMAND_NAMES = Object.keys(COMMANDS);

export const usageOf = (name: string): string | undefined =>
  Object.hasOwn(COMMANDS, name) ? COMMANDS[name]!.usage : undefined;

/** Returns what to print. Throws if the line is faulty. */
export async function execute(session: Session, line: string): Promise<string | void> {
  if (/^\s*(#|$)/.test(line)) return;
  const [first, ...words] = splitWords(line);
  const name = first!.text === 'quit' ? 'exit' : first!.text;
  const usage = usageOf(name);
  if (usage === undefined) {
    const near = nearMisses(name, COMMAND_NAMES);
    const advice = near.length ? didYouMean(near) : 'Type "help" for the commands.';
    throw new Error(`Unknown command "${name}". ${advice}`);
  }
  const count = (text: string) => text.match(/[^\s…]+/g)?.length ?? 0;
  const least = count(usage.replace(/\[.*\]/, ''));
  const most = usage.includes('…') ? Infinity : count(usage);
  if (words.length < least || words.length > most)
    throw new Error(`Usage: ${name} ${usage}`.trim());
  return COMMANDS[name]!.run(session, words);
}

function pluginsOf({ plugins }: Session): Plugins {
  if (plugins) return plugins;
  throw new Error('No plugin folder is open. Start with "ipojoc run --plugins FOLDER".');
}

/** By its name, or by that of its component, which may be `package#Name`. */
function named(container: Container, { text }: Word): ComponentInstance {
  const instances = [...container.installation.instances.byName.values()].map(
    ({ name, factory, component }) => ({
      name,
      factory: fullNameOf(component) === text ? text : factory,
    }),
  );
  return container.instance(findInstance(instances, text).name)!;
}

function changing(
  usage: string,
  summary: string,
  change: (instance: ComponentInstance, rest: Word[]) => void,
): Command {
  return {
    usage,
    summary,
    run({ container }, [name, ...rest]) {
      const instance = named(container, name!);
      change(instance, rest);
      return outcome(container, instance);
    },
  };
}

async function outcome(container: Container, instance: ComponentInstance): Promise<string> {
  let timer: NodeJS.Timeout | undefined;
  const patience = new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS)));
  await Promise.race([container.settled(), patience]);
  clearTimeout(timer);
  return `${printable(instance.name)} is ${stateText(instance.state)}`;
}
