import { html, nothing, type TemplateResult } from 'lit';
import { allOrOneOf, select } from './components/select.js';
import { DEFAULT_RANGE, RANGES } from './period.js';
import { navigate, type Route } from './route.js';

const dateInput = (label: string, key: 'from' | 'to', route: Route): TemplateResult => html`
  <input
    type="date"
    aria-label=${label}
    value=${route[key] ?? ''}
    @change=${(event: Event) => navigate({ [key]: (event.target as HTMLInputElement).value })}
  >`;

export const rangeFilter = (route: Route): TemplateResult => html`
  ${select('Time range', RANGES, route.range ?? DEFAULT_RANGE, (range) => navigate({ range, from: '', to: '' }))}
  ${route.range === 'custom' ? [dateInput('First day', 'from', route), dateInput('Last day', 'to', route)] : nothing}`;

export const siteFilter = (route: Route, apiKeys: string[]): TemplateResult | typeof nothing =>
  apiKeys.length > 1 || route.site
    ? select('Site', allOrOneOf('All sites', apiKeys), route.site ?? '', (site) => navigate({ site }))
    : nothing;
