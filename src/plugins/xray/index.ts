import { oneOf, onOrOff } from '../../input/parsers.js';
import type { Plugin, PluginHost } from '../../tracker/plugin-types.js';
import { readOptions } from '../shared/options.js';
import type { FiguresOptions } from './figures/source.js';
import { type ItemReport, inspect } from './inspect.js';
import { type Overlay, openOverlay } from './overlay.js';
import { findCard } from './picker/cards.js';
import { type Proposal, propose } from './picker/proposal.js';
import { type DeliveryState, recordTimings, type Timing } from './timings.js';

export type { ItemStatus } from './verdict.js';
export type { DeliveryState, FiguresOptions, ItemReport, Proposal, Timing };

const NARROW_SCREEN_PX = 700;

export interface XrayOptions {
  /** Show the overlay at once. Default on. */
  overlay?: boolean;
  /** Where the panel sits. Default `bottom-right`. */
  corner?: 'top-left' | 'top-right' | 'bottom-left' | 'bottom-right';
  /** Start with the panel folded. Default: only on a narrow screen. */
  collapsed?: boolean;
  /** Start with the picker, which proposes a selector for the card that is pointed at. Default off. */
  pick?: boolean;
  /** Write each timing to the console, at its verbose level. Default on. */
  logTimings?: boolean;
}

export interface XrayApi {
  show(): void;
  hide(): void;
  isShown(): boolean;
  /** Shows the overlay with its picker. */
  pick(): void;
  /** Shows the overlay with each item's impressions and CTR. A call and no option, so that no page holds a token. */
  showFigures(options: FiguresOptions): void;
  /** What the picker proposes for the card around an element. */
  propose(element: Element): Proposal | undefined;
  /** Each item with its visible share, and why it has or has not counted. */
  getItems(): Promise<ItemReport[]>;
  getTimings(): Timing[];
  /** The queue and the latest batches. */
  getDelivery(): DeliveryState;
  /** Writes the items, timings and batches to the console as tables. */
  print(): Promise<void>;
}

declare module '../../tracker/plugin-types.js' {
  interface PluginApis {
    xray: XrayApi;
  }
}

function setup(host: PluginHost, given?: XrayOptions): XrayApi {
  const options = readOptions(host, 'xray', given, {
    overlay: { parse: onOrOff, fallback: true },
    corner: {
      parse: oneOf('top-left', 'top-right', 'bottom-left', 'bottom-right'),
      fallback: 'bottom-right',
    },
    collapsed: { parse: onOrOff, fallback: innerWidth < NARROW_SCREEN_PX },
    pick: { parse: onOrOff, fallback: false },
    logTimings: { parse: onOrOff, fallback: true },
  });
  const timings = recordTimings(host, options.logTimings);
  let overlay: Overlay | undefined;

  const show = host.guard((): void => {
    overlay ??= openOverlay(host, timings, { ...options, onClose: hide });
  });
  function hide(): void {
    overlay?.close();
    overlay = undefined;
  }
  const pick = host.guard((): void => {
    show();
    overlay?.pick();
  });
  const showFigures = host.guard((figures: FiguresOptions): void => {
    show();
    overlay?.showFigures(figures);
  });
  const getItems = async (): Promise<ItemReport[]> => (await inspect(host)).map(({ report }) => report);

  host.on('stop', hide);
  if (options.pick) pick();
  else if (options.overlay) show();
  return {
    show,
    hide,
    isShown: () => overlay !== undefined,
    pick,
    showFigures,
    propose: host.guard((element) => propose(host, findCard(element))),
    getItems,
    getTimings: timings.list,
    getDelivery: timings.delivery,
    async print() {
      console.table(await getItems(), ['collection', 'contentId', 'percentage', 'reason', 'element']);
      console.table(timings.list());
      console.table(timings.delivery().batches);
    },
  };
}

/** Shows what the tracker sees, why an item has not counted, and what tracking costs. */
export const xray = (options?: XrayOptions): Plugin<XrayApi> => ({
  name: 'xray',
  setup: (host) => setup(host, options),
});
