import { ACTION_PARSERS, type ActionInput, actionTypeOf } from '../input/actions.js';
import { kebabCase, text } from '../input/parsers.js';
import { isMissing, type Reader } from '../input/reader.js';
import type { Use } from '../markup/clicks.js';
import type { Visitor } from '../visitor/visitor.js';
import type { PlacedItem } from './collections.js';
import type { Impression, Impressions } from './impressions.js';
import type { Logbook } from './logbook.js';
import type { Measuring } from './measuring.js';
import type { TrackerCalls } from './types.js';

const NAMING_FIELDS = ['collection', 'contentId', 'insertionId', 'impressionId'] as const;

export interface Actions extends Pick<TrackerCalls, 'onAction'> {
  onUse(use: Use<PlacedItem>): void;
}

/** The actions that the page reports, and those that its clicks and forms become. */
export function createActions(
  read: Reader,
  visitor: Visitor,
  logbook: Logbook,
  { engine, countForAction, countForClick }: Measuring,
  impressions: Impressions,
): Actions {
  /** The impression that an action from code belongs to. */
  function impressionFor(details: ActionInput): Impression | undefined {
    if (!details.contentId && !details.insertionId && !details.impressionId) return undefined;
    const isNamed = (candidate?: Impression): boolean =>
      NAMING_FIELDS.every((field) => !details[field] || details[field] === candidate?.[field]);
    visitor.wake();
    const shown = [...engine.items].find((item) => item.sight?.visibleArea && isNamed(item.content()));
    return impressions.recent().findLast(isNamed) ?? (shown && countForAction(shown));
  }

  const logAction = (name: string, { type, targetUrl, ...fields }: ActionInput): string | undefined =>
    logbook.log({
      ...fields,
      type: 'action',
      name,
      actionType: type ?? actionTypeOf(name),
      targetUrl: targetUrl && visitor.cleanUrl(targetUrl),
    })?.id;

  return {
    onAction(typedName, source) {
      const name = read.required('name', text, typedName);
      const details = read.fields(ACTION_PARSERS, source);
      if (!name) return undefined;
      // With no cart, it would take back the whole order.
      if (
        (details.type ?? actionTypeOf(name)) === 'refund-purchase' &&
        !details.cart &&
        !isMissing(source?.cart)
      ) {
        read.report({ code: 'input', message: 'the refund is not sent, because its cart cannot be read' });
        return undefined;
      }
      return logAction(name, { ...impressionFor(details), ...details });
    },
    onUse({ name: typedName, control, item, href }) {
      const marked = control && read.required('name', text, typedName, control);
      const name = marked ?? (item && href ? 'navigate' : undefined);
      if (!name) return;
      // `Add to cart` and `ADD_TO_CART` are one action, and a custom name stays as it was typed.
      const spelling = actionTypeOf(name) === 'custom' ? name : kebabCase(name);
      logAction(spelling, { ...(item && countForClick(item)), targetUrl: href });
    },
  };
}
