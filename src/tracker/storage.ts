const FORMAT_VERSION = 1;

export const KEY_PREFIX = 'seenkit:';

/** Even reading the `localStorage` property throws where storage is denied. */
export function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** One versioned value that tabs share. It lives in memory where storage is denied or full. */
export interface Cell<Value> {
  /** Stored data can hold anything, so no field can be trusted. */
  get(): Partial<Value> | undefined;
  /** Says whether the value reached storage. Without a value, erases it. */
  set(value?: Value): boolean;
}

export function createCell<Value extends object>(key: string): Cell<Value> {
  let value: Partial<Value> | undefined;
  let lastRead: string | null | undefined;

  return {
    get() {
      withStorage((storage) => {
        const stored = storage.getItem(key);
        // Unchanged text must not undo a later value that could not be written.
        if (stored === lastRead) return;
        lastRead = stored;
        value = undefined;
        const parsed = JSON.parse(stored as string);
        if (parsed?.v === FORMAT_VERSION) value = parsed;
      });
      return value;
    },
    set(next) {
      value = next;
      return !!withStorage((storage) => {
        const stored = next ? JSON.stringify({ ...next, v: FORMAT_VERSION }) : null;
        if (stored) storage.setItem(key, stored);
        else storage.removeItem(key);
        lastRead = stored;
        return true;
      });
    },
  };
}
