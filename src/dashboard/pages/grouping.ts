import { nothing, type TemplateResult } from 'lit';
import type { ReportQuery } from '../../protocol/reports.js';
import { select } from '../components/select.js';
import { navigate } from '../route.js';
import type { PageContext } from './page.js';

interface Grouping {
  control: TemplateResult | typeof nothing;
  chosen?: { field: string; query: ReportQuery };
}

/** Offers each imported field, matched by content id or by the view's `connection`. */
export function grouping({ setup, route }: PageContext): Grouping {
  const choices = setup.imports.flatMap(({ scope, name, fields }) =>
    fields.flatMap((field) =>
      (['content', 'connection'] as const).map((join) => ({
        id: [scope, name, field, join].map(encodeURIComponent).join('/'),
        label: `By ${field} (${scope}/${name}, ${join === 'content' ? 'content id' : join})`,
        field,
        query: { scope, name, field, join },
      })),
    ),
  );
  const chosen = choices.find(({ id }) => id === route.group);
  const offered = [{ id: '', label: 'Not grouped' }, ...choices];
  return {
    chosen,
    control:
      choices.length > 0
        ? select('Group', offered, chosen?.id ?? '', (group) => navigate({ group }))
        : nothing,
  };
}
