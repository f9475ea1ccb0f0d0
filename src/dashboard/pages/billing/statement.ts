import { csvLine } from '../../../protocol/csv.js';
import type { ReportRows } from '../../../protocol/reports.js';
import { isSequence, labelOf, valueIn, valueLabel } from '../../dimensions.js';
import { inUtc, type Month } from './month.js';

const COUNTS = ['gross', 'invalid', 'unmeasured', 'repeats', 'billable', 'billableClicks'] as const;

export type Counts = Record<(typeof COUNTS)[number], number>;

export interface Line extends Counts {
  name: string;
  /** What has changed since the cut-off. */
  later: Counts;
}

export interface Statement {
  advertiser: string;
  site: string;
  month: Month;
  timeZone: string;
  /** In words, apart from the advertiser's own. */
  filters: string[];
  cutOff: number;
  adjustedTo: number;
  linesBy: string;
  lines: Line[];
}

type Rows = ReportRows['billing'][];

const countsBy = (count: (key: keyof Counts) => number): Counts =>
  Object.fromEntries(COUNTS.map((key) => [key, count(key)])) as Counts;

/** A line may be in only one of the two reports, if all of it arrived late. */
export function linesOf(by: string, atCutOff: Rows, afterwards: Rows): Line[] {
  const byName = (rows: Rows): Map<string, Counts> => new Map(rows.map((row) => [valueIn(row, by), row]));
  const [then, now] = [byName(atCutOff), byName(afterwards)];
  const lines = [...new Set([...then.keys(), ...now.keys()])].map((name) => {
    const billed = countsBy((key) => then.get(name)?.[key] ?? 0);
    return { name, ...billed, later: countsBy((key) => (now.get(name)?.[key] ?? 0) - billed[key]) };
  });
  if (isSequence(by)) lines.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  // The report also has rows for what was rendered and never seen.
  return lines.filter(({ gross, later }) => gross > 0 || later.gross > 0);
}

export const totalOf = (lines: Line[]): Line => ({
  name: '',
  ...countsBy((key) => lines.reduce((sum, line) => sum + line[key], 0)),
  later: countsBy((key) => lines.reduce((sum, line) => sum + line.later[key], 0)),
});

export const hasAdjustment = ({ later }: Line): boolean => COUNTS.some((key) => later[key] !== 0);

/** One flat table, in which every row says what it is of, so that a spreadsheet can sort and add it. */
export function statementCsv(statement: Statement): string {
  const { advertiser, site, month, timeZone, filters, cutOff, adjustedTo, linesBy, lines } = statement;
  const about = { advertiser, site, month: month.id, timeZone, filters: filters.join('; ') };
  const row = (part: string, name: string, counts: Counts, from: string, before: number): string =>
    csvLine([part, name, ...COUNTS.map((key) => counts[key]), ...Object.values(about), from, inUtc(before)]);
  const billed = (part: string, name: string, line: Line): string => row(part, name, line, '', cutOff);
  const adjusted = (part: string, name: string, line: Line): string =>
    row(part, name, line.later, inUtc(cutOff), adjustedTo);
  const total = totalOf(lines);
  return [
    csvLine(['part', labelOf(linesBy), ...COUNTS, ...Object.keys(about), 'receivedFrom', 'receivedBefore']),
    ...lines.filter(({ gross }) => gross > 0).map((line) => billed('line', valueLabel(line.name), line)),
    billed('total', '', total),
    ...lines.filter(hasAdjustment).map((line) => adjusted('adjustment line', valueLabel(line.name), line)),
    adjusted('adjustment total', '', total),
  ].join('');
}
