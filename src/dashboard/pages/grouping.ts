import type { TemplateResult } from 'lit';
import type { ReportQuery } from '../../protocol/reports.js';
import { type Column, dimension, text } from '../components/columns.js';
import { selectField } from '../components/select.js';
import { isUsable } from '../dimensions.js';
import { navigate } from '../route.js';
import type { PageContext } from './page.js';

interface Grouping {
  control?: TemplateResult;
  chosen?: { column: Column<{ group: string }>; query: ReportQuery };
}

/** A match by connection is no dimension, so its groups cannot be filtered by. */
function columnOf({ scope, name, field = '', join }: ReportQuery): Column<{ group: string }> {
  const named = `item.${scope}.${name}.${field}`;
  return join === 'content' && isUsable(named) ? dimension(named, 'group') : text('group', field);
}

/** Offers each imported field, matched by content id or by the view's `connection`. */
export function grouping({ viewer, route }: PageContext): Grouping {
  const choices = viewer.setup.imports.flatMap(({ scope, name, fields }) =>
    fields.flatMap((field) =>
      (['content', 'connection'] as const).map((join) => ({
        id: [scope, name, field, join].map(encodeURIComponent).join('/'),
        label: `By ${field} (${scope}/${name}, ${join === 'content' ? 'content id' : join})`,
        query: { scope, name, field, join },
      })),
    ),
  );
  if (choices.length === 0) return {};
  const chosen = choices.find(({ id }) => id === route.group);
  const offered = [{ id: '', label: 'Not grouped' }, ...choices];
  return {
    chosen: chosen && { query: chosen.query, column: columnOf(chosen.query) },
    control: selectField('Group', offered, chosen?.id ?? '', (group) => navigate({ group })),
  };
}
