interface Preference {
  read(): string | undefined;
  write(value: string | undefined): void;
}

/** Where storage is denied, the dashboard works but forgets on reload. */
function preference(area: 'localStorage' | 'sessionStorage', key: string): Preference {
  return {
    read() {
      try {
        return window[area].getItem(key) ?? undefined;
      } catch {
        return undefined;
      }
    },
    write(value) {
      try {
        if (value === undefined) window[area].removeItem(key);
        else window[area].setItem(key, value);
      } catch {}
    },
  };
}

/** Kept for this tab only, because the token reads and deletes everything. */
export const storedToken = preference('sessionStorage', 'seenkit-dashboard:1:token');

export const storedTheme = preference('localStorage', 'seenkit-dashboard:1:theme');
