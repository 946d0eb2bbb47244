import { formatProblem, isError, type Problem } from '../../diagnostics.js';

export const FAILURE = 'ERR_IPOJO';

/** An error in the user's input. Hosts print stack traces, and ours would only hide the message. */
export function failure(message: string): Error {
  return Object.assign(new Error(message), { stack: '', code: FAILURE });
}

/** Passes the warnings on, then throws all the errors as one. */
export function reportProblems(problems: Problem[], warn: (message: string) => void): void {
  for (const problem of problems) if (!isError(problem)) warn(formatProblem(problem));
  const errors = problems.filter(isError);
  if (errors.length) throw failure(errors.map(formatProblem).join('\n'));
}

/** For work that reads the user's configuration. */
export function withPlainErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    // A TypeError and its like are faults of ours, whose trace is of use.
    throw error instanceof Error && error.name === 'Error' ? failure(error.message) : error;
  }
}
