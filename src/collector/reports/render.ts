import { csvLine } from '../../protocol/csv.js';
import { Refusal } from '../errors.js';
import { choices } from '../near-miss.js';
import { containsIgnoringCase, page } from '../store/functions.js';
import { joinSql, listOf, raw, type Sql, sql } from '../store/sql.js';
import type { Store } from '../store/store.js';
import type { Query } from './query.js';
import { namesOf, type Table } from './table.js';

function orderTerm({ columns }: Table, term: string): Sql {
  const sortable = columns.filter(({ unsortable }) => !unsortable);
  const name = term.replace(/^-/, '');
  const column = sortable.find((other) => other.name === name);
  if (!column)
    throw new Refusal(
      `sort: cannot be "${name.slice(0, 100)}". ${choices(name, 'columns', namesOf(sortable))}`,
    );
  return sql`${column.value} ${raw(name === term ? 'ASC' : 'DESC')} NULLS LAST`;
}

/** Gives one row more than the limit, if there is one, to show that the limit cut the rest. */
export function selectPage(table: Table, { sort, search, limit, offset }: Query): Sql {
  const { rows, columns } = table;
  const searched = columns.flatMap(({ text }) => (text && search ? containsIgnoringCase(text, search) : []));
  if (search && searched.length === 0) throw new Refusal('search: this report has no text to search.');
  const order = [...(sort ? [sort] : []), ...table.order].map((term) => orderTerm(table, term));
  return sql`
    SELECT ${listOf(...columns.map(({ value, shown = value }, index) => sql`${shown} AS ${raw(`c${index}`)}`))}
    FROM (${rows}) AS report WHERE ${search ? joinSql(searched, ' OR ') : sql`true`}
    ${order.length > 0 ? sql`ORDER BY ${listOf(...order)}` : sql``} ${page(limit + 1, offset)}`;
}

/** A report's body, a piece at a time. `outcome` is filled in by the time that the last has been given. */
export async function* renderReport(
  store: Store,
  table: Table,
  query: Query,
  outcome: { truncated?: true },
): AsyncGenerator<string> {
  const { columns } = table;
  const isCsv = query.format === 'csv';
  const statement = selectPage(table, query);
  let count = 0;
  yield isCsv ? csvLine(namesOf(columns)) : '{"rows":[';
  for await (const rows of store.stream<Record<string, never>>(statement)) {
    let text = '';
    for (const row of rows) {
      if (++count > query.limit) break;
      const cells = columns.map(({ finish }, index) =>
        finish ? finish(row[`c${index}`] as never) : row[`c${index}`],
      );
      if (isCsv) text += csvLine(cells);
      else
        text +=
          (count > 1 ? ',' : '') +
          JSON.stringify(Object.fromEntries(columns.map(({ name }, index) => [name, cells[index]])));
    }
    yield text;
  }
  if (count > query.limit) outcome.truncated = true;
  if (!isCsv) yield outcome.truncated ? '],"truncated":true}' : ']}';
}
