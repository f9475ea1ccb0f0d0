import { build, button, row, section } from '../dom.js';
import type { Proposal } from './proposal.js';

export interface PickerActions {
  /** Each is left out where there is nowhere to go. */
  widen?(): void;
  narrow?(): void;
}

const count = (cards: number): string => `${cards} ${cards === 1 ? 'card' : 'cards'}`;

function findings({ cards, idAttribute, isByLayout }: Proposal): HTMLElement {
  const nameless = cards.filter(({ contentId }) => !contentId).length;
  const colliding = cards.filter(({ collides }) => collides).length;
  const naming = nameless < cards.length ? `, named by ${idAttribute ?? 'link'}` : '';
  const rows = [row('picked', count(cards.length) + naming)];
  if (nameless > 0) rows.push(row('failed problem', `${count(nameless)} would have no id, and not count.`));
  if (colliding > 0)
    rows.push(row('failed problem', `Ids collide: ${count(colliding)} would be counted together.`));
  if (nameless + colliding > 0) rows.push(row('problem', 'Give each a link of its own, or data-seen-id.'));
  if (isByLayout) rows.push(row('problem', 'This rests on layout, so try it on other pages too.'));
  return build('ul', '', ...rows);
}

function step(text: string, go?: () => void): HTMLElement {
  const element = button('worded', text, () => go?.());
  element.toggleAttribute('disabled', !go);
  return element;
}

/** A page on plain HTTP has no clipboard API, so there the tag is selected for the keyboard. */
function copyButton(code: HTMLElement): HTMLElement {
  const element = button('worded', 'Copy tag', async () => {
    try {
      await navigator.clipboard.writeText(code.textContent ?? '');
      element.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(code);
      element.textContent = 'Selected: now copy it';
    }
  });
  return element;
}

export const hint = (): HTMLElement =>
  build('div', '', section('Set up', build('p', '', 'Click one card on the page. Escape cancels.')));

export function proposalView(proposal: Proposal, { widen, narrow }: PickerActions): HTMLElement {
  const tag = build('code', '', proposal.tag);
  const steps = build('div', 'buttons', step('Wider', widen), step('Narrower', narrow));
  return build(
    'div',
    '',
    section('Cards like this one', build('code', '', proposal.selector), findings(proposal), steps),
    section('Script tag', tag, build('div', 'buttons', copyButton(tag))),
  );
}
