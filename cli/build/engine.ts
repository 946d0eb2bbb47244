/**
 * Tunes V8 for one build on a small machine. The main thread is the critical path, and V8's
 * optimising compiler, on four threads of its own, would take as much processor time again.
 */
import { readdirSync } from 'node:fs';
import { availableParallelism, getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** With more, those threads find cores of their own. */
const FEW_CORES = 2;
/** Four threads that are this much nicer weigh about as much as one that is not. */
const NICENESS = 6;
const INLINING = { flag: '--max-inlined-bytecode-size-cumulative', usual: 920, brief: 100 };

export const isCrowded = (): boolean => availableParallelism() <= FEW_CORES;

/** Lowers the priority of the other threads that exist now. Only Linux has one for each thread. */
export function favourMainThread(): void {
  try {
    for (const thread of readdirSync('/proc/self/task').map(Number))
      if (thread !== process.pid) setPriority(thread, getPriority() + NICENESS);
  } catch {
    // Without it, a build is only slower.
  }
}

/** A build ends before deep inlining has paid for itself. */
export async function withBriefInlining(work: () => Promise<void>): Promise<void> {
  setFlagsFromString(`${INLINING.flag}=${INLINING.brief}`);
  try {
    await work();
  } finally {
    // V8 refuses cached bytecode that was saved under other flags.
    setFlagsFromString(`${INLINING.flag}=${INLINING.usual}`);
  }
}
