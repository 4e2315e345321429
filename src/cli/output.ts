/** Control characters, which could drive a terminal, are written as escapes. In JSON an escape means the same. */
export const printable = (text: string): string =>
  text.replace(
    /(?![\n\t]|\r\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Results go to stdout. */
export function print(text: string): void {
  process.stdout.write(printable(text.endsWith('\n') ? text : `${text}\n`));
}

/** Progress and remarks go to stderr. */
export function remark(text: string): void {
  process.stderr.write(printable(`${text}\n`));
}

export const warn = (text: string): void => remark(`warning: ${text}`);
