import { html, nothing, type TemplateResult } from 'lit';
import { labelOf, valueLabel } from '../dimensions.js';
import { describeFilters, type Filter, filtersIn, listsOf } from '../filters.js';
import { canApply, type Page, type PageContext } from '../pages/page.js';
import { navigate, type Route } from '../route.js';
import './add-filter.js';

function chip(filter: Filter, all: Filter[], applied: boolean): TemplateResult {
  const { dimension, value, excludes } = filter;
  const others = all.filter((other) => other !== filter);
  const flipped = { ...filter, excludes: !excludes };
  const flip = (): void => navigate(listsOf([...others, flipped]));
  const isAlternative = all
    .slice(0, all.indexOf(filter))
    .some((other) => other.dimension === dimension && !other.excludes && !excludes);
  return html`
    <li class=${applied ? 'chip' : 'chip unapplied'}>
      <span title=${dimension}>${isAlternative ? 'or ' : ''}${labelOf(dimension)}</span>
      <button type="button" title="Change to: ${describeFilters([flipped])}" @click=${flip}>${excludes ? 'is not' : 'is'}</button>
      <b title=${value}>${valueLabel(value)}</b>
      ${applied ? nothing : html`<small>not applied here</small>`}
      <button
        type="button"
        class="remove"
        aria-label="Remove filter: ${describeFilters([filter])}"
        @click=${() => navigate(listsOf(others))}
      ></button>
    </li>`;
}

/** `context` is only called once a filter is being added. */
export function filterBar(page: Page, route: Route, context: () => PageContext): TemplateResult {
  const filters = filtersIn(route);
  const chips = filters.map((filter) => chip(filter, filters, canApply(page, filter)));
  const clear = html`<button type="button" class="plain" @click=${() => navigate(listsOf([]))}>Clear all</button>`;
  return html`
    ${page.kinds?.length === 0 ? nothing : html`<seenkit-add-filter .page=${page} .context=${context}></seenkit-add-filter>`}
    ${chips.length > 0 ? html`<ul class="chips" aria-label="Filters">${chips}</ul>` : nothing}
    ${chips.length > 1 ? clear : nothing}`;
}
