const MAX_AMOUNT_LENGTH = 32;

/** `19.99`, `1.299` and `1,299.00`. Google reads a lone point as decimal, so it is here too. */
const WITH_POINT = /^-?(\d*\.?\d+|\d{1,3}(,\d{2,3})+\.\d+)$/;
/** `19,99` and `1.299,00`. A lone comma before three digits could be either kind, and matches neither form. */
const WITH_COMMA = /^-?(\d+,(\d{1,2}|\d{4,})|0,\d+|\d{1,3}(\.\d{3})+,\d+)$/;

/** A number as a shop's template prints it, or `undefined` if it is none or is ambiguous. */
export function readAmount(value: unknown): number | undefined {
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  if (typeof value !== 'string' || value.length > MAX_AMOUNT_LENGTH) return undefined;
  const digits = value.replace(/^[A-Z]{3}|[A-Z]{3}$|[\s'’\p{Sc}]/gu, '');
  if (WITH_POINT.test(digits)) return Number(digits.replaceAll(',', ''));
  return WITH_COMMA.test(digits) ? Number(digits.replaceAll('.', '').replace(',', '.')) : undefined;
}
