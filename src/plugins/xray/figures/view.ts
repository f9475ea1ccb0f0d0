import { build, button, row, section } from '../dom.js';
import { type Finding, labelOf } from '../inspect.js';
import type { Mark } from '../outlines.js';
import type { Row } from './source.js';

const RANGES: [days: number, name: string][] = [
  [1, '24 hours'],
  [7, '7 days'],
  [30, '30 days'],
];
const MAX_ROWS = 8;

/** An item with its figures, or with why it has none. */
export interface Measured extends Finding {
  row?: Row;
  lack?: string;
}

export interface FiguresState {
  days: number;
  cut?: string[];
  failure?: string;
  /** Left out where there is nobody to ask. */
  setDays?(days: number): void;
  onDone(): void;
}

const toneOf = ({ row }: Measured): string => (row ? 'measured' : 'measured lacking');

/** The no-break spaces keep each number with its word where a narrow label wraps. */
function wordsFor({ row, lack = '' }: Measured): string {
  if (!row) return lack;
  return `${row.impressions.toLocaleString('en')}\u00a0seen, ${(100 * row.ctr).toFixed(1)}%\u00a0CTR`;
}

/** Each bar is the item's CTR against the best on screen. */
export function marksOf(items: Measured[]): Mark[] {
  const best = items.reduce((most, { row }) => Math.max(most, row?.ctr ?? 0), 0);
  return items.map((item) => ({
    element: item.report.element,
    footprint: item.footprint,
    tone: toneOf(item),
    name: labelOf(item.report),
    reason: wordsFor(item),
    progress: item.row?.ctr ? item.row.ctr / best : 0,
  }));
}

function rangeButtons({ days: chosen, setDays }: FiguresState): HTMLElement[] {
  if (!setDays) return [];
  return RANGES.map(([days, name]) => {
    const element = button('worded', name, () => setDays(days));
    element.setAttribute('aria-pressed', `${days === chosen}`);
    return element;
  });
}

function listing(items: Measured[]): HTMLElement[] {
  if (items.length === 0) return [build('p', '', 'No tracked item is on screen.')];
  const rows = items
    .slice(0, MAX_ROWS)
    .map((item) => row(toneOf(item), labelOf(item.report), wordsFor(item)));
  const more = items.length > MAX_ROWS ? [build('p', '', `and ${items.length - MAX_ROWS} more`)] : [];
  return [build('ul', '', ...rows), ...more];
}

export function figuresView(items: Measured[], state: FiguresState): HTMLElement {
  const { cut = [], failure, onDone } = state;
  const only = cut.length > 0 ? ` This token reads only ${cut.join(', ')}.` : '';
  const about = build('p', '', `Of each item in its collection, on all pages.${only}`);
  const buttons = build('div', 'buttons', ...rangeButtons(state), button('worded', 'Leave', onDone));
  const outcome = failure
    ? section('No figures', build('ul', '', row('failed problem', failure)))
    : section('On screen', ...listing(items));
  return build('div', '', outcome, section('Impressions and CTR', about, buttons));
}
