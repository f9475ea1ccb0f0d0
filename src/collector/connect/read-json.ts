import { messageOf, Refusal } from '../errors.js';
import { isRecord, parseJson } from '../validate.js';
import { type KeyHints, keyColumn } from './key-column.js';
import type { PlacedItem } from './read-file.js';

function parseDocumentOrLines(text: string): unknown {
  const lines = text.split(/\r\n|\r|\n/);
  const isOnePerLine = lines.filter((line) => /^\{.*\}\s*$/.test(line)).length > 1 && /^\s*\{.*\}/.test(text);
  if (!isOnePerLine) return parseJson(text);
  return lines.flatMap((line, index) => {
    try {
      return line.trim() ? [parseJson(line)] : [];
    } catch (error) {
      throw new Refusal(`Line ${index + 1}: ${messageOf(error)}`);
    }
  });
}

function fromList(entries: unknown[], hints: KeyHints): PlacedItem[] {
  let key: string | undefined;
  return entries.map((entry, index) => {
    const place = `Entry ${index + 1}`;
    if (!isRecord(entry)) throw new Refusal(`${place} is not an object.`);
    key ??= keyColumn(Object.keys(entry), hints);
    const { [key]: value = '', ...fields } = entry;
    if (typeof value !== 'string' && !Number.isSafeInteger(value)) {
      throw new Refusal(
        `${place}: "${key}" must be text, or a whole number small enough to be read exactly.`,
      );
    }
    return { place, item: [String(value), fields] };
  });
}

/** Takes an object of items by key or a list of objects, bare or under `items`, or one object a line. */
export function readJson(text: string, hints: KeyHints): PlacedItem[] {
  const document = parseDocumentOrLines(text);
  const items = isRecord(document) && Object.keys(document).join() === 'items' ? document.items : document;
  if (Array.isArray(items)) return fromList(items, hints);
  if (!isRecord(items)) throw new Refusal('The JSON must be an object of items, or a list of objects.');
  return Object.entries(items).map((item, index) => ({ place: `Entry ${index + 1}`, item }));
}
