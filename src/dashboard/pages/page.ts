import type { TemplateResult } from 'lit';
import type { Report, ReportName, ReportQuery } from '../../protocol/reports.js';
import type { Calendar } from '../calendar.js';
import type { Client } from '../client.js';
import type { Arrangement } from '../components/arrangement.js';
import { type Kind, kindOf } from '../dimensions.js';
import type { Filter } from '../filters.js';
import type { Period } from '../period.js';
import type { Route } from '../route.js';
import type { Viewer } from '../viewer.js';

/** What a page's buttons and tables may ask for after it has loaded. */
export interface PageActions {
  /** How the reader has sorted, searched and paged a table. It outlives a refresh. */
  arrangement(table: string): Arrangement;
  /** Does something for the reader, and shows its failure. */
  act(work: (client: Client) => Promise<void>): Promise<void>;
  refresh(): void;
}

export interface PageContext extends PageActions {
  client: Client;
  viewer: Viewer;
  route: Route;
  calendar: Calendar;
  period: Period;
  /** Present while comparing. */
  previous?: Required<Period>;
  /** Those that this page applies. */
  filters: Filter[];
  /** The chosen period, site, zone and filters. */
  query: ReportQuery;
  /** Loads a report for that query, with changes to it. */
  report<Name extends ReportName>(name: Name, changes?: ReportQuery): Promise<Report<Name>>;
  dimensions(changes?: ReportQuery): Promise<string[]>;
}

export interface PageContent {
  /** These stay while the page loads again, so that they keep the focus. They hold no figures. */
  controls?: TemplateResult;
  figures: TemplateResult;
}

export interface Page {
  id: string;
  title: string;
  /** Whether the chosen time range applies. */
  ranged: boolean;
  /** Whether it can be set beside the previous period. */
  compares?: boolean;
  /** Refreshes every few seconds. */
  live?: boolean;
  /** The kinds of dimension that it can be filtered by. All, if this is left out. */
  kinds?: Kind[];
  /** Closed to any read token, or to one that has a filter. */
  closedTo?: 'readers' | 'advertisers';
  /** Defaults that must go into the address, so that it gives the same figures later. */
  pin?(route: Route, calendar: Calendar, now: number): Route;
  load(context: PageContext): Promise<PageContent>;
}

export const OF_ANY_EVENT: Kind[] = ['view', 'batch', 'time'];

export function canApply({ kinds }: Page, { dimension }: Filter): boolean {
  const kind = kindOf(dimension);
  return kind !== undefined && (kinds?.includes(kind) ?? true);
}
