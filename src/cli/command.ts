export interface Option {
  describe: string;
  /** A flag takes no value. Every other option arrives as a string, so that `-1/3` and `-1e-3` survive. */
  flag?: boolean;
  /** May be given several times, and arrives as an array. */
  repeatable?: boolean;
  /** Values offered by shell completion. */
  suggestions?: readonly string[];
}

/** Positionals and options by their camel-case names. */
export type Arguments = Record<string, string | string[] | boolean | undefined>;

/** A file of `cli/commands` exports one of these as `command`. It imports heavy modules inside `run`. */
export interface Command {
  /** In yargs' notation, as in `analyze <method>`. */
  usage: string;
  describe: string;
  positionals?: Record<string, string>;
  /** Values that shell completion offers for the positional, if it is not a method, a spec or a file. */
  suggest?(): readonly string[] | Promise<readonly string[]>;
  options: Record<string, Option>;
  examples: [line: string, meaning: string][];
  /** Resolves to the exit code. An InputError ends with 2 and a RunError with 1. */
  run(args: Arguments): Promise<number>;
}
