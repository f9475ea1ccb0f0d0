import type { Properties } from '../protocol/events.js';
import { MAX_JSON_LENGTH, MAX_NAME_LENGTH } from '../protocol/limits.js';
import type { Problem } from './types.js';

/** Reads a value as code passes it or as a person types it. Throws an error that says what it must be. */
export type Parser<Value> = (value: unknown) => Value;

export type Parsers<Fields> = { [Name in keyof Fields]-?: Parser<Fields[Name]> };

export function refuse(expectation: string): never {
  throw new Error(`must be ${expectation}`);
}

export const jsonCopy = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

/** `Add to cart`, `ADD_TO_CART` and `addToCart` all become `add-to-cart`. */
export const kebabCase = (name: string): string =>
  name
    .trim()
    .replace(/([a-z])([A-Z])/g, '$1-$2')
    .replace(/[\s_-]+/g, '-')
    .toLowerCase();

const typed = (value: unknown): string =>
  typeof value === 'string' || Number.isFinite(value) ? `${value}`.trim() : '';

export const text: Parser<string> = (value) => {
  const name = typed(value);
  return name && name.length <= MAX_NAME_LENGTH ? name : refuse(`text of 1 to ${MAX_NAME_LENGTH} characters`);
};

export const wholeNumber: Parser<number> = (value) =>
  /^\d{1,9}$/.test(typed(value)) ? +typed(value) : refuse('a whole number');

export const positive =
  (parse: Parser<number>): Parser<number> =>
  (value) =>
    parse(value) || refuse('above zero');

export const percentage: Parser<number> = (value) => {
  const [, digits = NaN, sign] = /^([\d.]+)\s*(%?)$/.exec(typed(value)) ?? [];
  // A bare 0.5 could mean half, or half a percent.
  return +digits <= 100 && (sign || +digits >= 1 || !+digits) ? +digits : refuse('0 to 100, such as 50%');
};

const UNIT_MS: Record<string, number> = { s: 1e3, m: 6e4, h: 36e5, d: 864e5 };

/** Timers overflow past 24 days. */
const MAX_DURATION_MS = 2e9;

export const duration: Parser<number> = (value) => {
  const [, digits = NaN, unit = ''] =
    /^([\d.]+)\s*(ms|s|sec|seconds?|m|min|minutes?|h|d|)$/.exec(typed(value).toLowerCase()) ?? [];
  const ms = +digits * (unit === 'ms' ? 1 : (UNIT_MS[unit.charAt(0)] ?? 1));
  // A bare 1.5 could mean seconds, and a bare 1.000 a thousand.
  const isAmbiguous = !unit && /^\d\./.test(`${digits}`);
  return ms <= MAX_DURATION_MS && !isAmbiguous ? ms : refuse('a time, such as 1000 or 1s');
};

export const onOrOff: Parser<boolean> = (value) =>
  /^\s*(true|on|yes|1|)\s*$/i.test(`${value}`) ||
  (!/^\s*(false|off|no|0)\s*$/i.test(`${value}`) && refuse('true or false'));

export const oneOf =
  <Choice extends string>(...choices: Choice[]): Parser<Choice> =>
  (value) =>
    choices.find((choice) => choice === kebabCase(typed(value))) ?? refuse(`one of ${choices.join(', ')}`);

export const list: Parser<string[]> = (value) => `${value}`.split(/[\s,]+/).filter(Boolean);

export const url: Parser<string> = (value) => new URL(`${value}`, document.baseURI).href;

/** A copy, so that later changes by the page do not reach the event. */
export const json: Parser<unknown> = (value) => {
  const source =
    typeof value === 'string'
      ? value
      : JSON.stringify(value, (_, inner) => (inner instanceof Node ? refuse('free of DOM nodes') : inner));
  return source?.length <= MAX_JSON_LENGTH
    ? JSON.parse(source)
    : refuse(`JSON of at most ${MAX_JSON_LENGTH} characters`);
};

export const jsonObject: Parser<Properties> = (value) => {
  const parsed = json(value);
  return parsed instanceof Object && !Array.isArray(parsed)
    ? (parsed as Properties)
    : refuse('a JSON object');
};

export type Reader = <Fields>(
  parsers: Parsers<Fields>,
  source: unknown,
  element?: Element,
) => Partial<Fields>;

/** Makes a function that reads the known fields of an object. A bad field is reported and left out. */
export const createReader =
  (report: (problem: Problem) => void): Reader =>
  <Fields>(parsers: Parsers<Fields>, source: unknown, element?: Element) => {
    const fields: Partial<Fields> = {};
    if (source != null && typeof source !== 'object')
      report({ code: 'input', message: 'expected an object' });
    for (const name in parsers) {
      let value: unknown;
      try {
        value = (source as Fields)?.[name];
        const parse = parsers[name];
        // Templates leave empty attributes behind. Only for a switch does that mean something.
        if (value == null || (value === '' && parse !== onOrOff)) continue;
        // `dwell="dwell"` is how XHTML turns a switch on.
        fields[name] = parse(parse === onOrOff && value === name ? '' : value);
      } catch (error) {
        const shown = typed(value) && ` "${typed(value).slice(0, 40)}"`;
        const message = `${element ? kebabCase(name) : name}${shown} is ignored: ${(error as Error)?.message}`;
        report({ code: 'input', message, element });
      }
    }
    return fields;
  };
