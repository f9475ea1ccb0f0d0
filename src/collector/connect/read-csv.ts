import { parse } from 'csv-parse/sync';
import { messageOf, Refusal } from '../errors.js';
import { type KeyHints, keyCandidates, keyColumn } from './key-column.js';
import type { PlacedItem } from './read-file.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** How far down the header may be, below titles and notes. */
const HEADER_SEARCH_ROWS = 30;

interface Row {
  line: number;
  cells: string[];
}

/** `="007"` is how exports stop a spreadsheet from dropping leading zeros. */
const cleanCell = (cell: string): string =>
  cell
    .replaceAll('\0', '')
    .trim()
    .replace(/^="(.*)"$/, '$1');

function readRows(text: string, delimiter: string, to?: number): Row[] {
  const rows: Row[] = [];
  parse(text, {
    delimiter,
    to,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    // A tab counts as white space, and trimming it would swallow empty cells.
    ltrim: delimiter !== '\t',
    skip_records_with_empty_values: true,
    // Reading the start with a delimiter that may be wrong is only a trial.
    skip_records_with_error: to !== undefined,
    on_record(cells, { lines }) {
      rows.push({ line: lines, cells: cells.map(cleanCell) });
      return [];
    },
  });
  return rows;
}

const filled = ({ cells }: Row): number => cells.filter(Boolean).length;

/** The header is the first row with several cells that names the key column. That also tells the delimiter. */
function findHeader(text: string, delimiters: string[], hints: KeyHints): { delimiter: string; header: Row } {
  const candidates = delimiters.flatMap((delimiter) =>
    readRows(text, delimiter, HEADER_SEARCH_ROWS)
      .filter((row) => filled(row) > 1)
      .map((header) => ({ delimiter, header })),
  );
  candidates.sort((a, b) => a.header.line - b.header.line);
  const [first, second] = candidates.filter(({ header }) => keyCandidates(header.cells, hints).length > 0);
  if (first && second?.header.line === first.header.line) {
    const both = [first, second].map(({ delimiter }) => JSON.stringify(delimiter)).join(' or ');
    throw new Refusal(`Line ${first.header.line} could be separated by ${both}. Choose with --delimiter.`);
  }
  // Without a key column, the widest row serves to tell the user what there is to choose from.
  const found = first ?? candidates.sort((a, b) => filled(b.header) - filled(a.header))[0];
  if (!found) throw new Refusal('Found no header with an id and at least one more column. Try --delimiter.');
  return found;
}

function toItem({ line, cells }: Row, columns: string[], key: string): PlacedItem {
  if (cells.length === 1) throw new Refusal(`Line ${line} has no separator. If it is a note, delete it.`);
  const fields = cells.flatMap((cell, index): [string, string][] => {
    const column = columns[index];
    if (cell && !column) {
      throw new Refusal(
        `Line ${line} has "${cell}" in column ${index + 1}, which has no name in the header.`,
      );
    }
    return cell && column && column !== key ? [[column, cell]] : [];
  });
  const value = cells[columns.indexOf(key)] ?? '';
  if (/^\d([.,]\d+)?E\+\d+$/i.test(value)) {
    throw new Refusal(
      `Line ${line}: a spreadsheet has rounded the id to ${value}. Format that column as text.`,
    );
  }
  return { place: `Line ${line}`, item: [value, Object.fromEntries(fields)] };
}

/** Every cell stays text, so "007" keeps its zeros and "1.234" is not read as one number or another. */
export function readCsv(source: string, options: KeyHints & { delimiter?: string }): PlacedItem[] {
  const text = source.replace(/\r\n?/g, '\n').replace(/\cZ$/, '');
  const declared = options.delimiter ?? /^"?sep=(.)"?\n/i.exec(text)?.[1];
  const { delimiter, header } = findHeader(text, declared ? [declared] : DELIMITERS, options);
  const columns = header.cells;
  const repeated = columns.find((column, index) => column && columns.indexOf(column) < index);
  if (repeated) throw new Refusal(`Line ${header.line} has two columns named "${repeated}".`);
  const key = keyColumn(columns, options);
  let rows: Row[];
  try {
    rows = readRows(text, delimiter);
  } catch (error) {
    throw new Refusal(`Not valid CSV. ${messageOf(error)}`);
  }
  return rows
    .filter(({ line, cells }) => line > header.line && cells.join() !== columns.join())
    .map((row) => toItem(row, columns, key));
}
