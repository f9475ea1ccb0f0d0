import { duration, type Parser, refuse } from '../../input/parsers.js';
import { DAY_MS } from '../../protocol/clock.js';
import type { PluginHost } from '../../tracker/plugin-types.js';

interface Option<Value> {
  parse: Parser<Value>;
  fallback: Value;
}

export type OptionTable<Options> = { [Name in keyof Options]-?: Option<Required<Options>[Name]> };

/** Fills in defaults. A wrong or unknown option gives one problem and spoils no other. */
export function readOptions<Options extends object>(
  host: PluginHost,
  plugin: string,
  given: Options | undefined,
  table: OptionTable<Options>,
): Required<Options> {
  const complain = (cause: string): void => host.report({ code: 'input', message: `${plugin}: ${cause}` });
  const known = new Map(Object.entries<Option<unknown>>(table));
  const options: Record<string, unknown> = {};
  for (const [name, { fallback }] of known) options[name] = fallback;
  if (given != null && typeof given !== 'object') complain('the options must be an object');
  for (const [name, value] of Object.entries(typeof given === 'object' ? { ...given } : {})) {
    const option = known.get(name);
    try {
      if (!option) complain(`there is no option "${name}"`);
      else if (value != null) options[name] = option.parse(value);
    } catch (error) {
      const cause = (error as Error).message;
      complain(`${name} ${cause.startsWith('must ') ? cause : `is wrong: ${cause}`}; the default applies`);
    }
  }
  return options as Required<Options>;
}

export const timeFrom =
  (leastMs: number): Parser<number> =>
  (value) => {
    const ms = duration(value);
    return ms >= leastMs && ms <= DAY_MS ? ms : refuse(`a time from ${leastMs} ms to a day`);
  };

/** Unlike a `percentage`, a bare number is a fraction. */
export const share: Parser<number> = (value) => {
  const isTyped = typeof value === 'string' || typeof value === 'number';
  const [, digits, sign] = (isTyped && /^([\d.]+) *(%?)$/.exec(`${value}`.trim())) || [];
  const fraction = Number(digits) / (sign ? 100 : 1);
  return fraction <= 1 ? fraction : refuse('a share from 0 to 1, such as 0.05 or "5%"');
};

/** A single value stands for a list of one. */
export const listOf =
  <Value>(parse: Parser<Value>): Parser<Value[]> =>
  (value) =>
    [value].flat().map((each) => parse(each));

/** Text matches wherever it occurs. */
export type Pattern = string | RegExp;

export const pattern: Parser<Pattern> = (value) =>
  value instanceof RegExp || (typeof value === 'string' && value !== '')
    ? value
    : refuse('a text or a regular expression');

/** Uses `search` because `test` remembers its place in a global expression. */
export const matchesAny = (patterns: Pattern[], text: string): boolean =>
  patterns.some((each) => (typeof each === 'string' ? text.includes(each) : text.search(each) >= 0));
