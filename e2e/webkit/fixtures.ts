import { test as base, expect } from '../support/index.js';
import { startDriver } from './driver.js';
import { type Session, startSession } from './session.js';

/** WebDriver has no events, so the page keeps its own record of what went wrong. */
const RECORDER = `<script>
  const record = (message) => sessionStorage.faults = (sessionStorage.faults ?? '') + message + '\\n';
  addEventListener('error', (event) => record(event.message));
  addEventListener('unhandledrejection', (event) => record(event.reason));
  window.threads = [];
  window.seenkitReady = [(tracker) => {
    tracker.on('problem', ({ code, message }) => code === 'fault' && record(message));
    tracker.use({ name: 'threads', setup: (host) => host.on('delivery', ({ thread }) => threads.push(thread)) });
  }];
</script>`;

export const test = base.extend<{ webkit: Session }, { driverUrl: string }>({
  driverUrl: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright requires the pattern
    async ({}, use) => {
      const driver = await startDriver();
      await use(driver.url);
      await driver.close();
    },
    { scope: 'worker' },
  ],
  webkit: async ({ driverUrl }, use) => {
    const session = await startSession(driverUrl);
    await use(session);
    const faults = await session.evaluate('sessionStorage.faults').finally(session.close);
    expect(faults, 'errors on the page').toBeNull();
  },
  open: async ({ site, webkit }, use) => {
    await use((body, options) =>
      webkit.goto(site.serve(body, { ...options, head: RECORDER + (options?.head ?? '') })),
    );
  },
});
