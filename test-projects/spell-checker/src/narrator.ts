import type { Container } from 'ipojo';

/** Tells each step of the story, with the states that it changed. */
export class Narrator {
  private readonly states = new Map<string, string>();
  private steps = 0;

  constructor(private readonly container: Container) {}

  step(title: string): void {
    console.log(`\n${++this.steps}. ${title}`);
  }

  say(who: string, what: string): void {
    console.log(`   ${who.padEnd(9)}${what}`);
  }

  showChanges(): void {
    for (const { name, state, dependencies } of this.container.describe().instances) {
      const before = this.states.get(name) ?? 'new';
      if (state === before) continue;
      const lacking = dependencies.find((dependency) => dependency.state === 'unresolved');
      const why = state === 'invalid' && lacking ? `: no ${lacking.specification}` : '';
      this.say(name, `${before} → ${state}${why}`);
      this.states.set(name, state);
    }
  }
}
