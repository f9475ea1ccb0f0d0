import type { TemplateResult } from 'lit';
import type { ReportQuery } from '../../protocol/reports.js';
import { dimensionSelect } from '../controls/dimension-select.js';
import { namedLike } from '../dimensions.js';
import { navigate } from '../route.js';
import type { PageContext } from './page.js';

const USUAL_NAMES = ['advertiser', 'sponsor', 'brand'];

export interface Advertisers {
  /** The dimension whose values are the advertisers. */
  namedBy: string;
  /** Nothing in the data looks like an advertiser, so collections stand in. */
  isFallback: boolean;
  names: string[];
  control: TemplateResult;
}

/** Each site has its own name for an advertiser. The address can give it, and otherwise it is guessed. */
export async function findAdvertisers(context: PageContext, period?: ReportQuery): Promise<Advertisers> {
  const { route, viewer, filters } = context;
  const names = await context.dimensions(period);
  const filtered = filters.map(({ dimension }) => dimension);
  const bound = viewer.bounds.map(({ dimension }) => dimension);
  const found =
    namedLike(bound, USUAL_NAMES) ??
    bound[0] ??
    route.advertiser ??
    namedLike([...filtered, ...names], USUAL_NAMES);
  const namedBy = found ?? 'collection';
  const control = dimensionSelect('Advertisers are named by', names, namedBy, (advertiser) =>
    navigate({ advertiser }),
  );
  return { namedBy, isFallback: !found, names, control };
}
