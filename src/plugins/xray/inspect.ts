import type { ItemFields } from '../../protocol/events.js';
import type { PluginHost } from '../../tracker/plugin-types.js';
import { type Sight, survey } from './survey.js';
import { judge, type Verdict } from './verdict.js';

export interface ItemReport extends ItemFields, Verdict {
  element: Element;
  /** The share that is visible, 0 to 100. */
  percentage: number;
}

export interface Finding extends Sight {
  report: ItemReport;
  boxes: Element[];
}

const NO_ID: Verdict = { status: 'no-id', reason: 'No id', progress: 0 };

/** The engine names a box-less wrapper's children only while it is still measuring them. */
function unwrap(element: Element): Element[] {
  if (element.getClientRects().length || getComputedStyle(element).display !== 'contents') return [element];
  const assigned =
    element instanceof HTMLSlotElement ? element.assignedElements({ flatten: true }) : undefined;
  const children = assigned ?? [...(element.shadowRoot ?? element).children];
  return children.length ? children.flatMap(unwrap) : [element];
}

/** Every tracked item, followed by the elements that would be tracked if they had an id. */
export async function inspect(host: PluginHost): Promise<Finding[]> {
  const tracked = host.items();
  const known = new Set(tracked.map(({ element }) => element));
  const nameless = host.problems.flatMap(({ element, message }) => {
    if (!element?.isConnected || known.has(element) || !message.startsWith('no id')) return [];
    return { element, boxes: [element], content: {}, rules: undefined };
  });
  const items = [...tracked, ...nameless].map((item) => ({ ...item, boxes: item.boxes.flatMap(unwrap) }));
  const sights = await survey(items);
  const circumstances = {
    consent: host.tracker.getConsent(),
    isPageHidden: document.hidden,
    now: performance.now(),
  };
  return items.map((item, index) => {
    const sight = sights[index] as Sight;
    const { collection, contentId, insertionId }: ItemFields = item.content;
    const verdict = item.rules ? judge(item, sight, circumstances) : NO_ID;
    const percentage = Math.round(sight.percentage);
    return {
      report: { element: item.element, collection, contentId, insertionId, percentage, ...verdict },
      boxes: item.boxes,
      ...sight,
    };
  });
}

/** How an item is named on screen. */
export const labelOf = ({ contentId, insertionId, element }: ItemReport): string =>
  contentId ?? insertionId ?? tagOf(element);

export const tagOf = ({ localName, id, classList: [firstClass] }: Element): string =>
  `<${localName}${id ? `#${id}` : firstClass ? `.${firstClass}` : ''}>`;
