import { compared, figure } from '../components/columns.js';
import { count, duration, percent } from '../format.js';

export const IMPRESSIONS = compared(figure('impressions', 'Impressions'));
export const CLICKS = figure('clicks', 'Clicks', count, 'Impressions whose link was followed');

const RATE = figure('ctr', 'CTR', percent, 'The share of impressions whose link was followed');
/** A report gives a CTR of 0 to a row without impressions, which would read as shown and passed over. */
const rateOf = (row: { ctr?: number | null; impressions?: number | null }): number | null =>
  row.impressions === 0 ? null : (row.ctr ?? null);
export const CTR = compared(
  { ...RATE, value: rateOf, show: (row) => RATE.show({ ctr: rateOf(row) }) },
  'rate',
);

export const ACTIONS = figure('actions', 'Actions');
export const VIEWS = compared(figure('views', 'Views'));
export const COUNT = compared(figure('count', 'Count'));

export const CONTENT_MEASURES = [
  IMPRESSIONS,
  figure('viewers', 'Viewers', count, 'Different visitors who saw it'),
  ACTIONS,
  CTR,
  figure('dwellMs', 'Dwell', duration, 'Mean visible time; needs the dwell option'),
  figure('seenRate', 'Seen rate', percent, 'The share of renders that were seen; needs the renders option'),
];
