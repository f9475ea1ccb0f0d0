const BACKSLASH_OR_LONE_SURROGATE = /\\\\|\\ud[89a-f]../g;

/** JSON that both engines can read. They refuse half a surrogate pair, which is what cutting an emoji leaves. */
export function toJson(value: unknown): string {
  const json = JSON.stringify(value);
  if (!json.includes('\\ud')) return json;
  return json.replace(BACKSLASH_OR_LONE_SURROGATE, (match) => (match === '\\\\' ? match : '\ufffd'));
}
