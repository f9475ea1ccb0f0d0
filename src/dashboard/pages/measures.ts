import { compared, figure } from '../components/columns.js';
import { count, duration, percent } from '../format.js';

export const IMPRESSIONS = compared(figure('impressions', 'Impressions'));
export const CLICKS = figure('clicks', 'Clicks', count, 'Impressions whose link was followed');
export const CTR = compared(
  figure('ctr', 'CTR', percent, 'The share of impressions whose link was followed'),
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
