import * as v from 'valibot';
import { messageOf, Refusal } from './errors.js';

const MAX_REASON_LENGTH = 200;

/** Names the field and the fault. A library's own message quotes the value, so it is cut short. */
export function describeIssue(issue: v.BaseIssue<unknown>): string {
  const path = v.getDotPath(issue);
  let fault = issue.message;
  if (issue.input === undefined) fault = 'is missing';
  else if (issue.expected === 'never') fault = 'is not known';
  return (path ? `${path}: ${fault}` : fault).slice(0, MAX_REASON_LENGTH);
}

export function validate<Output>(schema: v.GenericSchema<unknown, Output>, input: unknown): Output {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (!result.success) throw new Refusal(describeIssue(result.issues[0]));
  return result.output;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal(`Not valid JSON: ${messageOf(error)}`);
  }
}

/** A whole number written as text, as in a query string or a flag. */
export function wholeNumber(min: number, max: number): v.GenericSchema<string, number> {
  const message = `must be a whole number from ${min} to ${max}`;
  return v.pipe(
    v.string(),
    v.regex(/^-?\d+$/, message),
    v.transform(Number),
    v.minValue(min, message),
    v.maxValue(max, message),
  );
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const MAX_DEPTH = 64;

export function nestsTooDeep(value: unknown, allowed = MAX_DEPTH): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (allowed === 0) return true;
  if (Array.isArray(value)) return value.some((child) => nestsTooDeep(child, allowed - 1));
  for (const key in value) if (nestsTooDeep(value[key as keyof object], allowed - 1)) return true;
  return false;
}
