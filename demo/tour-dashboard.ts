import type { Locator, Page } from '@playwright/test';
import { TOUR_ADVERTISER } from './tour-steps.js';

/** Prints what the dashboard shows, and not what the collector would answer. */
async function printTable(title: string, table: Locator): Promise<void> {
  await table.waitFor();
  const rows = await table.evaluate((element: HTMLTableElement) =>
    [...element.rows].map((row) => [...row.cells].map((cell) => cell.textContent.trim())),
  );
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const pad = (text: string, column: number): string =>
    column === 0 ? text.padEnd(widthOf(column)) : text.padStart(widthOf(column));
  console.log(`\nThe dashboard's ${title}\n`);
  for (const row of rows) console.log(row.map(pad).join('  '));
}

/** Follows the order to its sale, and the sponsored item in it to its advertiser's statement. */
export async function tourDashboard(page: Page, url: string, readingMs: number): Promise<void> {
  const follow = (name: string): Promise<void> => page.getByRole('link', { name, exact: true }).click();
  await page.goto(url);

  await follow('Sales');
  await printTable('sales', page.getByRole('region', { name: 'Sales', exact: true }).getByRole('table'));
  await page.waitForTimeout(readingMs);

  await follow('Billing');
  await follow(TOUR_ADVERTISER);
  await printTable(`statement for ${TOUR_ADVERTISER}`, page.getByRole('table', { name: 'Statement lines' }));
  await page.waitForTimeout(readingMs);
}
