import { createAlarm } from '../host/alarm.js';
import { attributeOf, call, isElement, lineageOf, matches } from '../host/dom.js';
import type { Boundary } from '../host/guard.js';
import { parseUrl, routeOf } from '../host/urls.js';
import { watchDrags } from './drags.js';
import { hrefOf, LINK } from './link-ids.js';

const MIDDLE_BUTTON = 1;

/** A press that moves further may be a carousel's drag. A control's cancelled click gets no second chance, so more room. */
const LINK_DRAG_PX = 5;
const CONTROL_DRAG_PX = 30;

const CONTROL = '[data-seen-action],seen-action';
const BUTTON = 'button,input,select,label,[role=button]';

/** These take a click for themselves, so that a link around them is not followed. */
const TOGGLE = '[type=checkbox],[type=radio],summary,label:has(input)';

/** The use of a marked control or form, or a link that was followed. */
export interface Use<Item> {
  item?: Item;
  control?: Element;
  /** The control's action, as the page typed it. */
  name?: unknown;
  href?: string;
}

export interface ClickHost<Item> {
  /** The innermost item on an event's path. */
  itemAt(path: Element[]): Item | undefined;
  onUse(use: Use<Item>): void;
}

const pathOf = (event: Event): Element[] => event.composedPath().filter(isElement);

const firstMatch = (path: Element[], selector: string): Element | undefined =>
  path.find((element) => matches(element, selector));

/** Where a link leads. `#` and `javascript:` lead nowhere: they only give a script something to listen to. */
function destinationOf(link?: Element): URL | undefined {
  const href = link ? hrefOf(link) : '#';
  return /^(#!?$|javascript:)/i.test(href) ? undefined : parseUrl(href);
}

const staysOnPage = ({ origin, pathname, hash }: URL): boolean =>
  origin + pathname === location.origin + location.pathname && !routeOf(hash).path;

/** Whether a click on a control is not yet its use: another click, or a submission, will follow or fail to. */
function isPrelude(control: Element, path: Element[]): boolean {
  const field = (firstMatch(path, 'label') as HTMLLabelElement | undefined)?.control;
  if (field && !path.includes(field) && call(control, 'contains', field)) return true;
  const button = firstMatch(path, 'button,input') as HTMLButtonElement | undefined;
  const form = button?.type === 'submit' && !button.formNoValidate && button.form;
  return !!form && matches(form, ':invalid:not([novalidate])');
}

/**
 * Reports each followed link in an item, and each use of a marked control or form. It listens on the window while
 * the event is on its way down, so handlers that stop propagation hide nothing. Returns a function to call when the
 * page or its view is about to end.
 */
export function watchClicks<Item>(boundary: Boundary, host: ClickHost<Item>): () => void {
  const { guard, listen } = boundary;
  const dragOf = watchDrags(boundary);
  const afterClick = createAlarm(guard(settle));
  const heardRoots = new WeakMap<Node, true>();
  /** A click that counts only if nothing cancels it, or if a router that cancelled it goes where it leads. */
  let doubtful: { event: Event; use: Use<Item>; from: string } | undefined;

  function settle(): void {
    if (!doubtful) return;
    const { event, use, from } = doubtful;
    const hasArrived = location.href !== from && location.href === use.href;
    if (!hasArrived && event.defaultPrevented) return;
    doubtful = undefined;
    host.onUse(use);
  }

  function useAt(path: Element[], control?: Element): Use<Item> {
    const name =
      control && (attributeOf(control, 'data-seen-action') ?? (control as { name?: unknown }).name);
    return { item: host.itemAt(path), control, name };
  }

  function onClick(event: MouseEvent): void {
    settle();
    doubtful = undefined;
    const path = pathOf(event);
    const nearest = firstMatch(path, `${LINK},${TOGGLE}`);
    const link = nearest && matches(nearest, LINK) ? nearest : undefined;
    const destination = destinationOf(link);
    const form = hearSubmissions(path);
    // Of the other buttons, only the middle one does something, and only on a link.
    if (event.button && !(destination && event.button === MIDDLE_BUTTON)) return;
    // A mark on or around a form is for its submission.
    const control = firstMatch(form ? path.slice(0, path.indexOf(form)) : path, CONTROL);
    if (control ? isPrelude(control, path) : !destination) return;

    const use = { ...useAt(path, control), href: destination?.href };
    // Routers cancel the clicks that they follow, so a cancelled click is doubted only with a second reason.
    const mayBeButton =
      !control &&
      (staysOnPage(destination as URL) ||
        firstMatch(path.slice(0, path.indexOf(link as Element) + 1), BUTTON));
    if (mayBeButton || dragOf(event) > (control ? CONTROL_DRAG_PX : LINK_DRAG_PX)) {
      doubtful = { event, use, from: location.href };
      afterClick.set(0);
    } else host.onUse(use);
  }

  function onSubmit(event: SubmitEvent): void {
    const form = event.target as Element;
    // A slotted form's event passes through other roots too.
    if (event.currentTarget !== window && event.currentTarget !== call(form, 'getRootNode')) return;
    // The event's own path ends at the form's root.
    const path = lineageOf(form);
    const control = firstMatch(path, CONTROL);
    const marked = event.submitter?.closest(CONTROL);
    // The click on a marked button has logged its own action.
    if (control && !(marked && marked !== form && call(form, 'contains', marked)))
      host.onUse(useAt(path, control));
  }

  /** A `submit` event does not leave its shadow root, so each root is listened to once a form in it is used. */
  function hearSubmissions(path: Element[]): Element | undefined {
    const form = firstMatch(path, 'form');
    const root = form && call(form, 'getRootNode');
    if (root && root !== document && !heardRoots.has(root)) {
      heardRoots.set(root, true);
      listen(root, 'submit', onSubmit);
    }
    return form;
  }

  for (const type of ['pointerdown', 'keydown'])
    listen(window, type, (event) => hearSubmissions(pathOf(event)));
  listen(window, 'click', onClick);
  listen(window, 'auxclick', onClick);
  listen(window, 'submit', onSubmit);
  return settle;
}
