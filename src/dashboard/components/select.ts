import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';

interface Choice {
  id: string;
  label: string;
}

/** A chosen value that is not on offer, as from an old bookmark, is still shown as the chosen one. */
export function select(
  label: string,
  choices: Choice[],
  chosen: string,
  choose: (id: string) => void,
): TemplateResult {
  const offered = choices.some(({ id }) => id === chosen)
    ? choices
    : [...choices, { id: chosen, label: chosen }];
  return html`
    <select aria-label=${label} @change=${(event: Event) => choose((event.target as HTMLSelectElement).value)}>
      ${offered.map(({ id, label }) => html`<option value=${id} .selected=${live(id === chosen)}>${label}</option>`)}
    </select>`;
}

/** The first choice, with an empty id, stands for all of them. */
export const allOrOneOf = (all: string, ids: Iterable<string>): Choice[] => [
  { id: '', label: all },
  ...[...ids].filter(Boolean).map((id) => ({ id, label: id })),
];
