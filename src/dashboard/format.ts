const numbers = (options: Intl.NumberFormatOptions): ((value: number) => string) =>
  new Intl.NumberFormat(undefined, options).format;

export const count = numbers({ maximumFractionDigits: 0 });
export const compact = numbers({ notation: 'compact', maximumFractionDigits: 1 });
export const decimal = numbers({ maximumFractionDigits: 3 });
export const percent = numbers({ style: 'percent', minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const finePercent = numbers({ style: 'percent', minimumFractionDigits: 2, maximumFractionDigits: 2 });

const seconds = numbers({ maximumSignificantDigits: 3 });

export function duration(ms: number): string {
  if (Math.round(ms) < 1000) return `${count(ms)} ms`;
  const wholeSeconds = Math.round(ms / 1000);
  if (wholeSeconds < 60) return `${seconds(ms / 1000)} s`;
  return `${count(Math.floor(wholeSeconds / 60))} min ${wholeSeconds % 60} s`;
}

export const ratio = numbers({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
export const tenths = numbers({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const signedCount = numbers({ maximumFractionDigits: 0, signDisplay: 'exceptZero' });
export const signedPercent = numbers({
  style: 'percent',
  maximumFractionDigits: 1,
  signDisplay: 'exceptZero',
});

const signedHundredths = numbers({
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
  signDisplay: 'exceptZero',
});

/** A difference between two rates, in percentage points. */
export const points = (difference: number): string => `${signedHundredths(difference * 100)} pt`;

/** A shop can send any text as a currency, or none. */
export const money = (amount: number, currency: string): string =>
  /^[A-Z]{3}$/.test(currency) ? numbers({ style: 'currency', currency })(amount) : ratio(amount);
