import type { Page } from '@playwright/test';
import { ADVERTISERS } from './ranking.js';

export const TOUR_ADVERTISER = ADVERTISERS[0];

/** A little longer than the demo's time threshold. */
const GLANCE_MS = 1500;

const glance = (page: Page): Promise<void> => page.waitForTimeout(GLANCE_MS);

async function lookAt(page: Page, selector: string): Promise<void> {
  await page.locator(selector).evaluate((element) => element.scrollIntoView({ block: 'center' }));
  await glance(page);
}

async function fling(page: Page, distance: number, steps: number): Promise<void> {
  for (let step = 0; step < steps; step += 1) {
    await page.mouse.wheel(0, distance / steps);
    await page.waitForTimeout(30);
  }
}

export const TOUR_STEPS: Record<string, (page: Page) => Promise<void>> = {
  async 'Allow measuring, and look at the first screen'(page) {
    await page.getByRole('button', { name: 'Allow all' }).click();
    await glance(page);
  },
  async 'Swipe the carousel to its end, and add a slide to the cart'(page) {
    await page.locator('#carousel').hover();
    await page.mouse.wheel(5000, 0);
    await glance(page);
    await page.locator('#carousel button').last().click();
  },
  async 'Look at the picks in both rankings, open a sponsored one and add it to the cart'(page) {
    await lookAt(page, '#picks .card >> nth=0');
    await page.getByRole('button', { name: 'best-sellers' }).click();
    await page.getByRole('button', { name: 'best-sellers', pressed: true }).waitFor();
    await glance(page);
    const sponsored = `#picks .card:has-text("Sponsored by ${TOUR_ADVERTISER}")`;
    await lookAt(page, sponsored);
    await page.locator(sponsored).getByRole('link').click();
    await page.locator('#product button').click();
    await page.goBack();
    await glance(page);
  },
  async 'Fling the recycled list, and save a glaze'(page) {
    await lookAt(page, '#glazes');
    await page.locator('#glazes').hover();
    await fling(page, 30_000, 15);
    await glance(page);
    await page.locator('#glazes button').nth(2).click();
  },
  async 'Read the tall story'(page) {
    await lookAt(page, '#story');
    await page.locator('#like').click();
  },
  async 'Fling through the endless feed'(page) {
    await fling(page, 12_000, 40);
  },
  async 'Stop at a product, open it, add it to the cart and check out'(page) {
    const link = `#feed a >> nth=${(await page.locator('#feed a').count()) - 8}`;
    await lookAt(page, link);
    await page.locator(link).click();
    await glance(page);
    await page.locator('#product button').click();
    await page.getByRole('button', { name: 'Check out' }).click();
    await page.getByRole('button', { name: 'Place order' }).click();
    await page.getByText('Thank you for order').waitFor();
  },
  async 'Wait until the collector has everything'(page) {
    const result = await page.evaluate(() => document.querySelector('seen-tracker')?.tracker?.flush());
    if (result?.remaining !== 0) throw new Error('Some events did not reach the collector.');
  },
};
