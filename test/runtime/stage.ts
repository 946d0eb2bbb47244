import { Container } from 'ipojo';
import { compileModule } from '../support/project.js';

export const pause = (milliseconds = 0) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

export const named = (name) => ({ name: () => name });

/** Compiles components that may use `Named`, `log(…)` and `gate()`. */
export async function compileComponents(source, options = {}) {
  const components = await compileModule(
    `export interface Named { name(): string }
    export const events: string[] = [];
    export const gates: (() => void)[] = [];
    const log = (...words: unknown[]) => void events.push(words.join(' '));
    const gate = () => new Promise<void>((open) => gates.push(open));
    ${source}`,
    options,
  );

  /** A fresh container. `heard()` returns and clears the events so far; `open()` opens the oldest gate. */
  function stage(containerOptions = {}) {
    const { events, gates } = components;
    events.length = gates.length = 0;
    const container = new Container({
      onError: (error, name) => events.push(`error in ${name}: ${error.message}`),
      onWarning: (message) => events.push(`warning: ${message}`),
      ...containerOptions,
    });
    return {
      container,
      heard: () => events.splice(0),
      offer: (name, properties = {}) => container.register('app#Named', named(name), properties),
      follow: (specification) => container.listen(specification, ({ type }) => events.push(type)),
      open: () => (gates.shift()(), pause()),
    };
  }
  return { ...components, stage };
}
