const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text for HTML or XML, which has no way to write most control characters. */
export const escapeMarkup = (text: string): string =>
  text.replace(/[&<>"]/g, (sign) => ENTITIES[sign]).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');

const RAISED = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** An exponent in superscript digits. */
export const raised = (power: number): string =>
  String(power)
    .replace(/\d/g, (digit) => RAISED[Number(digit)])
    .replace('-', '⁻');
