import type { ItemFields } from '../../protocol/events.js';
import type { PluginHost } from '../../tracker/plugin-types.js';
import { type Edges, type Sight, survey } from './survey.js';
import { judge, type Verdict } from './verdict.js';

export interface ItemReport extends ItemFields, Verdict {
  element: Element;
  /** The share that is visible, 0 to 100. */
  percentage: number;
}

export interface Finding {
  report: ItemReport;
  boxes: Element[];
  /** Present if any of the item is on screen. */
  clip?: Edges;
}

const NO_ID: Verdict = { status: 'no-id', reason: 'No id', progress: 0 };

/** Every tracked item, followed by the elements that would be tracked if they had an id. */
export async function inspect(host: PluginHost): Promise<Finding[]> {
  const tracked = host.items();
  const known = new Set(tracked.map(({ element }) => element));
  const nameless = host.problems.flatMap(({ element, message }) => {
    if (!element?.isConnected || known.has(element) || !message.startsWith('no id')) return [];
    const isWrapper = getComputedStyle(element).display === 'contents';
    return { element, boxes: isWrapper ? [...element.children] : [element], content: {}, rules: undefined };
  });
  const items = [...tracked, ...nameless];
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
      clip: sight.clip,
    };
  });
}

/** How an item is named on screen. */
export const labelOf = ({ contentId, insertionId, element }: ItemReport): string =>
  contentId ?? insertionId ?? tagOf(element);

export const tagOf = ({ localName, id, classList: [firstClass] }: Element): string =>
  `<${localName}${id ? `#${id}` : firstClass ? `.${firstClass}` : ''}>`;
