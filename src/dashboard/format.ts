const numbers = (options: Intl.NumberFormatOptions): ((value: number) => string) =>
  new Intl.NumberFormat(undefined, options).format;

const times = (options: Intl.DateTimeFormatOptions): ((time: number) => string) =>
  new Intl.DateTimeFormat(undefined, options).format;

export const count = numbers({ maximumFractionDigits: 0 });
export const compact = numbers({ notation: 'compact', maximumFractionDigits: 1 });
export const decimal = numbers({ maximumFractionDigits: 3 });
export const percent = numbers({ style: 'percent', minimumFractionDigits: 1, maximumFractionDigits: 1 });

const seconds = numbers({ maximumSignificantDigits: 3 });

export function duration(ms: number): string {
  if (Math.round(ms) < 1000) return `${count(ms)} ms`;
  const wholeSeconds = Math.round(ms / 1000);
  if (wholeSeconds < 60) return `${seconds(ms / 1000)} s`;
  return `${count(Math.floor(wholeSeconds / 60))} min ${wholeSeconds % 60} s`;
}

export const clock = times({ timeStyle: 'medium' });
export const shortClock = times({ timeStyle: 'short' });
export const day = times({ month: 'short', day: 'numeric' });
export const date = times({ dateStyle: 'medium' });
export const dateTime = times({ dateStyle: 'medium', timeStyle: 'short' });
