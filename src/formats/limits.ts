/** What the readers accept. Each is well above real use, and is checked before the work that it bounds. */
export const LIMITS = {
  stages: 256,
  /** Digits in one entry, and in any number met while an expression is evaluated. */
  digits: 2000,
  exponent: 1000,
  /** Of brackets, in JSON and in an expression. */
  nesting: 64,
  /** Matrices in `sequence`, and values in `relaxation`. */
  iterations: 1000,
} as const;

/** A piece of input, shortened and quoted for a message. */
export const quote = (text: string): string => JSON.stringify(text.length > 48 ? `${text.slice(0, 45)}…` : text);
