import { DAY_MS } from '../../src/collector/time.js';
import { ADVERTISERS } from '../ranking.js';
import { SIMULATED_KEY } from '../simulation/store.js';
import { API_KEY, type Collector } from './collector.js';

/** Each signs in by itself, and names one site, so that real and simulated figures are never added up. */
export interface DashboardLinks {
  shop: string;
  simulatedMonth: string;
  /** A past month's, closed as that month ended. What has arrived since is its adjustment. */
  simulatedStatement: string;
}

/** A month that ended more recently may have no late arrivals yet, so the one before it is shown. */
const SETTLING_MS = 2 * DAY_MS;

const monthOf = (time: number): string => new Date(time).toISOString().slice(0, 'YYYY-MM'.length);

export function dashboardLinks({ url, adminToken }: Collector, now: number): DashboardLinks {
  const link = (route: Record<string, string>): string =>
    `${url}/dashboard/#${new URLSearchParams({ token: adminToken, ...route })}`;
  const closedAt = `${monthOf(now - SETTLING_MS)}-01T00:00:00Z`;
  return {
    shop: link({ site: API_KEY, range: '1h' }),
    simulatedMonth: link({ site: SIMULATED_KEY, range: '30d' }),
    simulatedStatement: link({
      site: SIMULATED_KEY,
      range: '30d',
      page: 'billing',
      month: monthOf(Date.parse(closedAt) - 1),
      timeZone: 'UTC',
      receivedBefore: closedAt,
      filter: `property.advertiser:${ADVERTISERS[2]}`,
    }),
  };
}
