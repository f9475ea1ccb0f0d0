import type { TemplateResult } from 'lit';
import { type Choice, selectField } from '../components/select.js';
import { FIXED_DIMENSIONS, groupOf, labelOf } from '../dimensions.js';

/** Offers the site's own names first. With `none`, it also offers that, for no dimension. */
export function dimensionSelect(
  label: string,
  names: string[],
  chosen: string,
  choose: (name: string) => void,
  none?: string,
): TemplateResult {
  const offered = new Set([...names, ...(chosen ? [chosen] : [])]);
  const own = [...offered].filter((name) => !FIXED_DIMENSIONS.includes(name));
  const choices: Choice[] = [...own, ...FIXED_DIMENSIONS.filter((name) => offered.has(name))].map((id) => ({
    id,
    label: labelOf(id),
    group: groupOf(id),
  }));
  return selectField(label, none ? [{ id: '', label: none }, ...choices] : choices, chosen, choose);
}
