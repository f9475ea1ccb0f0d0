import type { TemplateResult } from 'lit';
import type { ReportName, ReportQuery, ReportRows, Setup } from '../../protocol/reports.js';
import type { Client } from '../client.js';
import type { Period } from '../period.js';
import type { Route } from '../route.js';

/** A report as loaded for the screen. */
export interface Loaded<Name extends ReportName> {
  rows: ReportRows[Name][];
  truncated?: boolean;
  /** Saves the report as CSV, without the screen's limit on rows. */
  download(): void;
}

export interface PageContext {
  client: Client;
  setup: Setup;
  route: Route;
  period: Period;
  /** Loads a report for the chosen period and site. */
  report<Name extends ReportName>(name: Name, query?: ReportQuery): Promise<Loaded<Name>>;
}

export interface Page {
  id: string;
  title: string;
  /** Whether the chosen time range applies. */
  ranged: boolean;
  /** Refreshes every few seconds. */
  live?: boolean;
  load(context: PageContext): Promise<TemplateResult>;
}
