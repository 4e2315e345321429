/** Bad input: the message names the cause and the mend. The command line exits with 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** The work ran and the answer is no, or it could not be finished. The command line exits with 1. */
export class RunError extends Error {
  override readonly name: string = 'RunError';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** What `compute` gives, or the reason why it cannot be had. */
export function orReason<Result>(compute: () => Result, explain: (reason: string) => Result): Result {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError || error instanceof RunError) return explain(error.message);
    throw error;
  }
}
