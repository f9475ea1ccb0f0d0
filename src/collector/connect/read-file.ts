import { messageOf, Refusal } from '../errors.js';
import { decode } from './decode.js';
import { type Item, serialiseItem } from './items.js';
import type { KeyHints } from './key-column.js';
import { readCsv } from './read-csv.js';
import { readJson } from './read-json.js';

export interface PlacedItem {
  /** Where a message can point to, such as "Line 7". */
  place: string;
  item: Item;
}

interface ReadOptions extends KeyHints {
  fileName?: string;
  encoding?: string;
  delimiter?: string;
}

/** Checks the whole file, so that a fault near its end is found before anything is imported. */
export function readItems(bytes: Buffer, options: ReadOptions): Item[] {
  const text = decode(bytes, options.encoding);
  if (!text.trim()) throw new Refusal('The file is empty.');
  const isJson = /\.(nd)?jsonl?$/i.test(options.fileName ?? '') || /^\s*(\{|\[\s*[{\]])/.test(text);
  const byValue = new Map<string, PlacedItem & { json: string }>();
  for (const { place, item } of isJson ? readJson(text, options) : readCsv(text, options)) {
    if (!item[0]) throw new Refusal(`${place} has no id.`);
    let json: string;
    try {
      json = serialiseItem(item);
    } catch (error) {
      throw new Refusal(`${place}: ${messageOf(error)}`);
    }
    const earlier = byValue.get(item[0]);
    if (earlier && earlier.json !== json) {
      throw new Refusal(
        `${place} repeats the id "${item[0]}" of ${earlier.place.toLowerCase()} with other fields.`,
      );
    }
    byValue.set(item[0], { place, item, json });
  }
  if (byValue.size === 0) throw new Refusal('The file holds no items.');
  return [...byValue.values()].map(({ item }) => item);
}
