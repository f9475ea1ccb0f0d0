import type { Item } from '../visibility/engine.js';
import type { Hub } from './hub.js';
import type { Items } from './items.js';
import { finishSlices } from './slices.js';
import type { Tracker } from './types.js';

const MIDDLE_BUTTON = 1;

export interface Click {
  /** As the page typed it. */
  name: unknown;
  control?: Element;
  item?: Item;
  href?: string;
}

type Control = Element & { name?: string; tracker?: Tracker };

/**
 * Reports each followed link in an item, and each use of a marked control. It listens on the window while the event
 * is on its way down, so handlers that stop propagation hide nothing.
 */
export function watchClicks(
  hub: Hub,
  items: Items,
  /** Whether a marked control outside any item is this tracker's to log. */
  owns: (control: Control) => boolean,
  onClick: (click: Click) => void,
): void {
  function listener(event: MouseEvent): void {
    finishSlices();
    const path = event.composedPath().filter((target) => target instanceof Element);
    const link = path.find((element) => element.matches('a[href],area[href]'));
    // Of the other buttons, only the middle one does something, and only on a link.
    if (event.button && !(link && event.button === MIDDLE_BUTTON)) return;
    const item = path.map(items.itemOf).find(Boolean);
    const control: Control | undefined = path.find((element) =>
      element.matches('[data-seen-action],seen-action'),
    );
    // A click on a label is followed by one on its field.
    const field = path.find((element) => element instanceof HTMLLabelElement)?.control;
    if (field && !path.includes(field) && control?.contains(field)) return;

    const href = link?.getAttribute('href') ?? undefined;
    if (control && (item || owns(control))) {
      onClick({ name: control.getAttribute('data-seen-action') ?? control.name ?? '', control, item, href });
    } else if (link && item) onClick({ name: 'navigate', item, href });
  }

  // Elements take a microtask to register, so for them the click itself would be too late.
  hub.listen(window, 'pointerdown', finishSlices);
  hub.listen(window, 'keydown', finishSlices);
  hub.listen(window, 'click', listener);
  hub.listen(window, 'auxclick', listener);
}
