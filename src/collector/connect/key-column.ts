import { Refusal } from '../errors.js';

export interface KeyHints {
  /** The column that the user named. */
  key?: string;
  /** The name being imported into, which often is the column's too. */
  name: string;
}

const plain = (column: string): string => column.toLowerCase().replace(/[\s_-]/g, '');

/** The columns that have the best claim to hold the key. More than one means that the file does not say. */
export function keyCandidates(columns: string[], { key, name }: KeyHints): string[] {
  const named = (wanted: string) => (column: string) => plain(column) === plain(wanted);
  const tests =
    key === undefined
      ? [
          named(name),
          named('id'),
          named('contentId'),
          (column: string) => /([\s_-]id|[\s_-]ID|I[dD])$/.test(column),
        ]
      : [(column: string) => column === key, named(key)];
  return tests.map((test) => columns.filter(test)).find((found) => found.length > 0) ?? [];
}

export function keyColumn(columns: string[], hints: KeyHints): string {
  const [found, rival] = keyCandidates(columns, hints);
  if (found !== undefined && rival === undefined) return found;
  const fault = hints.key ? `There is no column "${hints.key}"` : 'It is not clear which column holds the id';
  const names = columns.filter(Boolean).map((column) => `"${column}"`);
  throw new Refusal(`${fault}. Name one of ${names.join(', ')} with --key, or add a header row.`);
}
