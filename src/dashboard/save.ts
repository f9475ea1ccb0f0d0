const SAVE_GRACE_MS = 60_000;

export function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVE_GRACE_MS);
}

/** With a byte-order mark, without which Excel reads UTF-8 in a legacy code page. */
export const saveCsv = (csv: BlobPart, name: string): void =>
  save(new Blob(['\ufeff', csv], { type: 'text/csv;charset=utf-8' }), `${name}.csv`);
