import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';

export interface Choice {
  id: string;
  label: string;
  /** The heading that it is listed under. */
  group?: string;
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
  const options = (group?: string): TemplateResult[] =>
    offered
      .filter((choice) => choice.group === group)
      .map(({ id, label }) => html`<option value=${id} .selected=${live(id === chosen)}>${label}</option>`);
  const groups = [...new Set(offered.flatMap(({ group }) => group ?? []))];
  return html`
    <select aria-label=${label} @change=${(event: Event) => choose((event.target as HTMLSelectElement).value)}>
      ${options()}${groups.map((group) => html`<optgroup label=${group}>${options(group)}</optgroup>`)}
    </select>`;
}

/** A control under its caption. The control names itself, so the caption is only for the eye. */
export const field = (caption: string, control: TemplateResult): TemplateResult =>
  html`<div class="field"><span aria-hidden="true">${caption}</span>${control}</div>`;

export const selectField = (...parts: Parameters<typeof select>): TemplateResult =>
  field(parts[0], select(...parts));

/** The first choice, with an empty id, stands for all of them. */
export const allOrOneOf = (all: string, ids: Iterable<string>): Choice[] => [
  { id: '', label: all },
  ...[...ids].filter(Boolean).map((id) => ({ id, label: id })),
];
