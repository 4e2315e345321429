/** The name of the input for messages, and where its warnings go. */
export interface Source {
  label: string;
  warn(message: string): void;
  /** In place of the file's own. */
  uncertainty?: number;
}
