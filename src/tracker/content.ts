import { ACTION_TYPES, type ActionType } from '../protocol/action-types.js';
import type { CartLine } from '../protocol/events.js';
import type { ItemContent } from '../visibility/types.js';
import type { Hub } from './hub.js';
import {
  json,
  jsonObject,
  kebabCase,
  oneOf,
  type Parser,
  type Parsers,
  type Reader,
  refuse,
  text,
  url,
  wholeNumber,
} from './parsers.js';

export interface ActionInput extends ItemContent {
  type?: ActionType;
  impressionId?: string;
  targetUrl?: string;
  cart?: CartLine[];
}

const cart: Parser<CartLine[]> = (value) => {
  const lines = json(value) as (CartLine | null)[];
  if (!Array.isArray(lines)) refuse('a list');
  return lines.map((line) => {
    const quantity = +(line?.quantity ?? 1);
    const price = line?.price == null ? undefined : +line.price;
    if (line?.contentId == null || !Number.isInteger(quantity) || !quantity || Number.isNaN(price)) {
      refuse('lines with a contentId, a whole quantity and a numeric price');
    }
    return { ...line, contentId: text(line.contentId), quantity, price };
  });
};

const CONTENT_PARSERS: Parsers<ItemContent> = {
  collection: text,
  contentId: text,
  insertionId: text,
  position: wholeNumber,
  properties: jsonObject,
};

export const ACTION_PARSERS: Parsers<ActionInput> = {
  ...CONTENT_PARSERS,
  type: oneOf(...ACTION_TYPES),
  impressionId: text,
  targetUrl: url,
  cart,
};

export const actionTypeOf = (name: string): ActionType =>
  ACTION_TYPES.find((type) => type === kebabCase(name)) ?? 'custom';

export type ContentReader = (source: unknown, element?: Element) => ItemContent | undefined;

export const createContentReader =
  (hub: Hub, read: Reader): ContentReader =>
  (source, element) => {
    const content = read(CONTENT_PARSERS, source, element);
    if (content.contentId || content.insertionId) return content;
    hub.report({ code: 'input', message: 'no id: an item needs a content id or an insertion id', element });
    return undefined;
  };
