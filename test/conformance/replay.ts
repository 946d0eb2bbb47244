// The recorded scenarios and how to replay them. It needs no test runner and no Node API, so that
// other runtimes can run it too.
import { Container, FilterSyntaxError, parseFilter } from 'ipojo';

export const parseLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

export const classNameOf = ({ policy, aggregate, optional }) =>
  `Subject_${policy.replace('-', '_')}_${aggregate}_${optional}`;

const subject = (trace) => `
  @Component({ immediate: true }) @Provides
  export class ${classNameOf(trace)} implements Probe {
    @Requires({ id: 'named', filter: '(lang=fr)', policy: '${trace.policy}', optional: ${trace.optional} })
    private named!: Named${trace.aggregate ? '[]' : ''};
    private isInside = false;

    constructor() { events.push('construct'); }
    @Bind({ id: 'named' }) bind(service: Named) { this.log('bind', service); }
    @Unbind({ id: 'named' }) unbind(service: Named) { this.log('unbind', service); }
    @Modified({ id: 'named' }) modified(service: Named) { this.log('modified', service); }
    @Validate validate() { events.push('validate'); }
    @Invalidate invalidate() { events.push('invalidate'); }

    field() { return show(this.named); }
    inside(action: () => void) {
      events.push('before ' + this.field());
      this.isInside = true;
      action();
      this.isInside = false;
      events.push('after ' + this.field());
    }
    private log(event: string, service: Named) {
      events.push(event + ' ' + service.name() + (this.isInside ? '' : ' field=' + this.field()));
    }
  }`;

/** The module that holds a component for each kind of trace. It needs ipojo's imports before it. */
export const subjectsSource = (traces) => `
  export interface Named { name(): string }
  export interface Probe { field(): string }
  export const events: string[] = [];
  const show = (value: Named | Named[]): string =>
    Array.isArray(value) ? '[' + value.map(show).join() + ']' : isNullable(value) ? '-' : value.name();
  ${[...new Set(traces.map(subject))].join('\n')}
`;

/** Returns what happened at each step, and what was recorded. */
export function replay(subjects, trace) {
  const { events } = subjects;
  const container = new Container({ onError: (error) => events.push(`error ${error}`) });
  const registrations = new Map();
  let instance;
  container.listen('app#Probe', ({ type }) =>
    events.push({ registered: 'publish', unregistering: 'unpublish' }[type]),
  );
  const actions = {
    create: () => (instance = container.create(subjects[classNameOf(trace)])),
    dispose: () => instance.dispose(),
    register: ({ service, properties }) =>
      registrations.set(
        service,
        container.register('app#Named', { name: () => service }, properties),
      ),
    unregister: ({ service }) => registrations.get(service).unregister(),
    setProperties: ({ service, properties }) =>
      registrations.get(service).setProperties(properties),
  };
  const actual = trace.steps.map((step) => {
    if (step.insideMethod) instance.object.inside(() => actions[step.do](step));
    else actions[step.do](step);
    const field = instance.state === 'valid' ? instance.object.field() : undefined;
    return { events: events.splice(0), state: instance.state, field };
  });
  return {
    actual,
    expected: trace.steps.map(({ events, state, field }) => ({ events, state, field })),
  };
}

export function filterOutcome({ filter, properties }) {
  try {
    return parseFilter(filter).matches(properties);
  } catch (error) {
    return error instanceof FilterSyntaxError ? 'malformed' : error;
  }
}
