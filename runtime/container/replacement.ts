import type { Instance } from '../instance/instance.js';
import { reasonOf } from '../model/errors.js';
import type { Configuration } from '../model/types.js';
import { describeInstance } from './describe.js';
import type { Instances } from './instances.js';

/** An instance that an update adds, removes or replaces. */
export interface Replacement {
  old?: Instance;
  fresh?: Instance;
}

/** `instance.replace`. One that is asked for while another is under way replaces its successor. */
export function replaceConfiguration(
  instances: Instances,
  instance: Instance,
  config: Configuration,
): Promise<Instance> {
  const { name } = instance;
  const wasCurrent = instances.has(instance);
  const disposed = () => new Error(`Instance "${name}" is disposed`);
  return instances.inTurn(async () => {
    let { party } = instance;
    while (party.successor) party = party.successor;
    const old = party.owner as Instance;
    if (!wasCurrent || !instances.has(old)) throw disposed();
    if ((config['instance.name'] ?? name) !== name) throw new Error('instance.name cannot change');
    const fresh = instances.prepare(old.component, config, name, () => false);
    fresh.declaration = old.declaration;
    await replaceInstances(instances, [{ old, fresh }], () => {
      if (!instances.has(old)) throw disposed();
      instances.byName.set(name, fresh);
    });
    return fresh;
  });
}

/**
 * Brings the new instances up beside the old ones, and only then commits. A component that
 * provides nothing may hold something exclusive, such as a port, so its old instance stops first.
 */
export async function replaceInstances(
  instances: Instances,
  replacements: Replacement[],
  commit: () => void,
): Promise<void> {
  const { scheduler, waits } = instances.host;
  const update = ++instances.lastUpdate;
  const olds = replacements.flatMap(({ old }) => old ?? []);
  const configs = replacements.map(({ old }) => old?.config);
  const trials = replacements.flatMap(({ old, fresh }) =>
    // An instance that was stopped on purpose stays so.
    fresh && (!old || old.isWanted || old.error)
      ? { fresh, old, wasValid: old?.state === 'valid' }
      : [],
  );
  const stoppedFirst = olds.filter((old) => !old.entry.provides && old.isWanted);
  const providers = trials.filter(
    ({ fresh, old }) => fresh.entry.provides && (!old || old.entry.provides),
  );
  for (const { party } of olds) party.replacedInUpdate = update;
  for (const { fresh } of replacements) if (fresh) fresh.party.madeInUpdate = update;

  // Each is asked, not only the first that is busy, so that their time limits run together.
  const transitions = (group: Instance[]) =>
    waits.until(() => !group.filter((each) => each.isStillInTransition()).length);

  async function bringUp(group: typeof trials): Promise<void> {
    scheduler.run(() => group.forEach(({ fresh }) => fresh.want('running')));
    await transitions(group.map(({ fresh }) => fresh));
    // A constructor that throws must show now, not at the first call after the old one has gone.
    for (const { fresh, old } of group) if (old?.main) void fresh.object;
    const failed =
      group.find(({ fresh }) => fresh.error) ??
      group.find(({ fresh, wasValid }) => wasValid && fresh.state !== 'valid');
    if (failed) throw rollback(failed.fresh);
  }

  /** What has been asked of an old instance meanwhile holds for its successor. */
  function passOn(replacement: Replacement, index: number): void {
    const { old, fresh } = replacement;
    if (!old || !fresh) return;
    if (old.config !== configs[index]) fresh.reconfigure(old.config);
    if (!instances.has(old)) {
      olds.push(fresh);
      replacement.fresh = undefined;
    } else if (old.isStoppedByHand && !old.error) void fresh.stop();
  }

  let haveStopped = false;
  try {
    await bringUp(providers);
    haveStopped = true;
    await instances.takeDown(stoppedFirst, 'stopped');
    await bringUp(trials);
    replacements.forEach(passOn);
    commit();
  } catch (error) {
    await instances.takeDown(
      trials.map(({ fresh }) => fresh),
      'disposed',
    );
    for (const old of haveStopped ? stoppedFirst : [])
      if (instances.has(old) && !old.isStoppedByHand) old.start();
    await transitions(stoppedFirst);
    throw error;
  }
  for (const { old, fresh } of replacements) if (old) old.party.successor = fresh?.party;
  await instances.takeDown(olds, 'disposed');
}

function rollback(instance: Instance): Error {
  const { name, error } = instance;
  const missing = describeInstance(instance).dependencies.find(
    ({ optional, state }) => !optional && state !== 'resolved',
  );
  const lack = missing ? `it has no provider of ${missing.specification}` : 'it is not valid';
  const reason = error ? reasonOf(error) : lack;
  return new Error(`The update was rolled back, because instance "${name}" failed: ${reason}`, {
    cause: error,
  });
}
