// The controls that choose the site, the period and its zone.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { browserZone, Calendar } from '../calendar.js';
import { allOrOneOf, select } from '../components/select.js';
import { DEFAULT_RANGE, previousPeriod, RANGES } from '../period.js';
import { navigate, type Route } from '../route.js';

const ZONES = [...new Set([browserZone(), 'UTC', ...Intl.supportedValuesOf('timeZone')])].map((id) => ({
  id,
  label: id.replaceAll('_', ' '),
}));

const dateInput = (label: string, key: 'from' | 'to', route: Route): TemplateResult => html`
  <input
    type="date"
    aria-label=${label}
    .value=${live(route[key] ?? '')}
    @change=${(event: Event) => navigate({ [key]: (event.target as HTMLInputElement).value })}
  >`;

export const rangeControls = (route: Route): TemplateResult => html`
  ${select('Time range', RANGES, route.range ?? DEFAULT_RANGE, (range) => navigate({ range, from: '', to: '' }))}
  ${route.range === 'custom' ? [dateInput('First day', 'from', route), dateInput('Last day', 'to', route)] : nothing}`;

export const siteSelect = (route: Route, apiKeys: string[]): TemplateResult | typeof nothing =>
  apiKeys.length > 1 || route.site
    ? select('Site', allOrOneOf('All sites', apiKeys), route.site ?? '', (site) => navigate({ site }))
    : nothing;

export const zoneSelect = (route: Route): TemplateResult =>
  select('Time zone', ZONES, route.timeZone ?? browserZone(), (timeZone) => navigate({ timeZone }));

/** Nothing comes before a period that has no start. */
function describePrevious(route: Route, now: number): string | undefined {
  try {
    const calendar = new Calendar(route.timeZone);
    const previous = previousPeriod(route, calendar, now);
    if (!previous) return undefined;
    const { from, to } = previous;
    const start = previous.from === calendar.startOfDay(from) ? calendar.date(from) : calendar.dateTime(from);
    return `${start} to ${to === calendar.startOfDay(to) ? calendar.date(to - 1) : calendar.dateTime(to)}`;
  } catch {
    // The page names what is wrong with the address.
    return undefined;
  }
}

export function compareToggle(route: Route, now: number): TemplateResult | typeof nothing {
  const previous = describePrevious(route, now);
  if (!previous) return nothing;
  const toggle = (): void => navigate({ compare: route.compare ? '' : 'previous' });
  return html`
    <div class="compare">
      <label><input type="checkbox" .checked=${!!route.compare} @change=${toggle}> Compare with previous period</label>
      ${route.compare ? html`<small>${previous}</small>` : nothing}
    </div>`;
}
