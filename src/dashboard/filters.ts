import { kindOf, labelOf, valueLabel } from './dimensions.js';
import type { Route } from './route.js';

export interface Filter {
  dimension: string;
  value: string;
  excludes?: boolean;
}

/** As the address and the collector both take them. */
export type FilterLists = Required<Pick<Route, 'filter' | 'exclude'>>;

export function filtersIn({ filter = [], exclude = [] }: Route): Filter[] {
  const parse = (texts: string[], excludes: boolean): Filter[] =>
    [...new Set(texts)].filter(Boolean).map((text) => {
      const [dimension = '', ...value] = text.split(':');
      return { dimension, value: value.join(':'), excludes };
    });
  return [...parse(filter, false), ...parse(exclude, true)];
}

export function listsOf(filters: Filter[]): FilterLists {
  const texts = (excluding: boolean): string[] =>
    filters
      .filter(({ excludes = false }) => excludes === excluding)
      .map(({ dimension, value }) => `${dimension}:${value}`);
  return { filter: texts(false), exclude: texts(true) };
}

export const without = (filters: Filter[], dimension: string): Filter[] =>
  filters.filter((filter) => filter.dimension !== dimension);

/** Values of one dimension are alternatives, so narrowing to one takes the place of the others. */
export const narrowedTo = (route: Route, chosen: Filter[]): FilterLists =>
  listsOf([...chosen.map(({ dimension }) => dimension).reduce(without, filtersIn(route)), ...chosen]);

/** The values that the filters ask of a dimension. */
export const valuesOf = (filters: Filter[], dimension: string): string[] =>
  filters.filter((filter) => filter.dimension === dimension && !filter.excludes).map(({ value }) => value);

/**
 * Views are no items, so such filters select none. And their visitors would include all for whom an item was
 * rendered, seen or not.
 */
export const picksItems = (filters: Filter[]): boolean =>
  filters.some(({ dimension, value, excludes = false }) => {
    const kind = kindOf(dimension);
    return (kind === 'showing' || kind === 'content') && excludes === !value;
  });

export const choosesTraffic = (filters: Filter[]): boolean =>
  filters.some(({ dimension }) => dimension === 'traffic');

/** Leaves out crawlers and staff, unless the reader has said which traffic they want. */
export const validByDefault = (filters: Filter[]): Filter[] =>
  choosesTraffic(filters) ? filters : [...filters, { dimension: 'traffic', value: 'valid' }];

/** One phrase for each dimension, such as "Device is phone or tablet". */
export function describeFilters(filters: Filter[]): string[] {
  const phrases = new Map<string, { start: string; values: string[] }>();
  for (const { dimension, value, excludes = false } of filters) {
    const key = `${excludes} ${dimension}`;
    const start = `${labelOf(dimension)} ${excludes ? 'is not' : 'is'}`;
    phrases.set(key, { start, values: [...(phrases.get(key)?.values ?? []), valueLabel(value)] });
  }
  return [...phrases.values()].map(({ start, values }) => `${start} ${values.join(' or ')}`);
}
