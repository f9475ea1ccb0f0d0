import { html, nothing, type TemplateResult } from 'lit';
import { points, signedPercent } from '../format.js';

/** A rate changes by points, and the others by a share. Only a count is zero where there is no row. */
export type ChangeKind = 'count' | 'level' | 'rate';

/** How a figure differs from the previous period's. It has no colour, since more is not always better. */
export function change(
  kind: ChangeKind,
  now: number,
  before: number | undefined,
  format: (value: number) => unknown,
): TemplateResult | typeof nothing {
  if (before === undefined) return nothing;
  const growth = now === before ? signedPercent(0) : before === 0 ? 'new' : signedPercent(now / before - 1);
  const wording = kind === 'rate' ? points(now - before) : growth;
  return html`<small class="change" title="Previous period: ${format(before)}">${wording}</small>`;
}
