import { html, type TemplateResult } from 'lit';
import { field, selectField } from '../../components/select.js';
import { navigate } from '../../route.js';
import type { PageContext } from '../page.js';
import { inUtc, type Month, recentMonths } from './month.js';

export const monthSelect = ({ calendar, viewer }: PageContext, { id }: Month): TemplateResult =>
  selectField('Month', recentMonths(calendar, viewer.now), id, (month) =>
    navigate({ month, receivedBefore: '', adjustedTo: '' }),
  );

/** The browser reports each keystroke that makes a whole time, such as the year 0002 on the way to 2026. */
const isPlausible = (text: string): boolean => /^2\d{3}-/.test(text);

export function cutOffControls({ calendar, act }: PageContext, cutOff: number): TemplateResult {
  function onChange(event: Event): void {
    const { value } = event.target as HTMLInputElement;
    if (isPlausible(value)) navigate({ receivedBefore: inUtc(calendar.read(value)) });
  }
  const moveToNow = (): Promise<void> =>
    act(async (client) => navigate({ receivedBefore: inUtc((await client.scope()).now), adjustedTo: '' }));
  const written = calendar.written(cutOff);
  const input = html`<input type="datetime-local" step="1" aria-label="Cut-off" .value=${written} @change=${onChange}>`;
  return html`
    ${field('Cut-off', input)}
    <button type="button" @click=${moveToNow}>Move cut-off to now</button>`;
}
