/**
 * Where a spreadsheet could begin a cell with a formula: at the start, and after any character that some
 * locale's spreadsheet takes for the separator or the end of a row. Full-width signs count in East Asian ones.
 */
const FORMULA_START = /(^|[,;\t\r\n])(?=[\p{Zs}\0"]{0,64}[=+\-@＝＋－＠]|[\p{Zs}\0"]{65})|^(?=[\t\r\n])/gu;

function toCell(value: unknown): string {
  if (typeof value === 'object' && value !== null) return toCell(JSON.stringify(value));
  if (typeof value !== 'string') return String(value ?? '');
  const text = value.replace(FORMULA_START, "$1'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (cells: unknown[]): string => `${cells.map(toCell).join(',')}\r\n`;
