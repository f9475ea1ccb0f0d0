import type { TemplateResult } from 'lit';
import { allOrOneOf, selectField } from '../components/select.js';
import { filtersIn, listsOf, narrowedTo, valuesOf, without } from '../filters.js';
import { navigate, readRoute } from '../route.js';

/** A menu that stands for the filter on one dimension. */
export function valueSelect(label: string, all: string, dimension: string, values: string[]): TemplateResult {
  const chosen = valuesOf(filtersIn(readRoute()), dimension).join(' or ');
  return selectField(label, allOrOneOf(all, values.toSorted()), chosen, (value) => {
    const route = readRoute();
    navigate(
      value ? narrowedTo(route, [{ dimension, value }]) : listsOf(without(filtersIn(route), dimension)),
    );
  });
}
