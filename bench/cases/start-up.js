// From starting the process until it prints its answer, in a built project of two components. The
// commands get no argument, so finding the manifest through tsconfig.json counts. Shutdown does not.
import { median, now } from '../harness/meters.js';
import { whileRunning } from '../harness/processes.js';
import { IPOJOC, sized } from '../harness/settings.js';
import { buildProject, inWorkspace } from '../harness/workspace.js';

const STARTS = sized(5, 1);

const SOURCE = `
import { Component, Instantiate, Provides, Requires, Validate } from 'ipojo';

declare const console: { log(text: string): void };

export interface Hello {
  getMessage(): string;
}

@Component @Provides @Instantiate
export class English implements Hello {
  getMessage() { return 'Good morning'; }
}

@Component @Instantiate
export class Greeter {
  @Requires private hello!: Hello;
  @Validate start() { console.log(this.hello.getMessage()); }
}
`;

const starting = (args, answer) => async () => {
  const times = [];
  while (times.length < STARTS) {
    const start = now();
    await whileRunning(args, inWorkspace('greeter'), async (until) => {
      await until((output) => output.includes(answer));
      times.push(now() - start);
    });
  }
  return { time: median(times) };
};

export const startUp = {
  prepare: () =>
    buildProject('greeter', { 'src/main.ts': SOURCE, 'bare.cjs': `console.log('Good morning');` }),
  rounds: 5,
  contenders: {
    node: starting(['bare.cjs'], 'Good morning'),
    'ipojoc inspect': starting([IPOJOC, 'inspect'], 'Greeter'),
    'ipojoc run': starting([IPOJOC, 'run'], 'Good morning'),
  },
  targets: ['ipojoc inspect', 'ipojoc run'].map((command) => ({
    title: `Start-up of \`${command}\`, against bare \`node\``,
    value: (of) => of(command) / of('node'),
    atMost: 3,
  })),
};
