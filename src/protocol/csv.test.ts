import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine } from './csv.js';

const toCsv = (columns, rows) => [columns, ...rows.map(Object.values)].map(csvLine).join('');

test('text is quoted, formulas are disarmed, and numbers stay numbers', () => {
  const values = ['=1+1', ' @SUM(A1)', 'a;-2', 'say "hi", twice', 'add-to-cart', -5, null];
  expect(
    toCsv(
      ['a'],
      values.map((a) => ({ a })),
    ).split('\r\n'),
  ).toEqual(['a', "'=1+1", "' @SUM(A1)", `"a;'-2"`, '"say ""hi"", twice"', 'add-to-cart', '-5', '', '']);
});

test('no cell can run as a formula, whichever separator the spreadsheet expects', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@＝ \t\r\n",;a') });
  fc.assert(
    fc.property(text, text, (a, b) => {
      const csv = toCsv(['a', 'b'], [{ a, b }]);
      const [, cells] = parse(csv);
      expect(cells.map((cell) => cell.replaceAll("'", ''))).toEqual([a, b]);
      for (const piece of [...cells, ...csv.split(/[,;\t\r\n]/)])
        expect(piece).not.toMatch(/^[ "]*[=+\-@＝]/);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
