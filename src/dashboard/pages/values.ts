import type { ReportQuery } from '../../protocol/reports.js';
import { valueIn } from '../dimensions.js';
import { listsOf, without } from '../filters.js';
import type { PageContext } from './page.js';

/** A longer list is no use in a menu. The rest can be reached through a table's search or a typed filter. */
const MAX_OFFERED = 1000;

/** The values that a dimension has under the other filters, most seen first, and without the missing one. */
export async function valuesSeen(
  { report, filters }: PageContext,
  by: string,
  changes?: ReportQuery,
): Promise<string[]> {
  const query = { by, measures: 'impressions', limit: MAX_OFFERED, ...listsOf(without(filters, by)) };
  const { rows } = await report('breakdown', { ...query, ...changes });
  return rows.map((row) => valueIn(row, by)).filter(Boolean);
}
