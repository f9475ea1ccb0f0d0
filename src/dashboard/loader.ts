import type { ReactiveControllerHost, TemplateResult } from 'lit';
import type { ReportName, ReportQuery, Setup } from '../protocol/reports.js';
import { type Client, RefusedToken } from './client.js';
import { pageAt, pageToShow } from './pages/index.js';
import type { Loaded, Page } from './pages/page.js';
import { periodOf } from './period.js';
import type { Route } from './route.js';

const MAX_ROWS = 1000;
const LIVE_REFRESH_MS = 2000;
const REFRESH_MS = 15_000;
/** A slow report is repeated less often, so that an open tab takes a small share of the collector's time. */
const REST_PER_BUSY_MS = 10;
const MAX_REST_MS = 60_000;
const SAVE_GRACE_MS = 60_000;

function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVE_GRACE_MS);
}

/** Loads the page at a route and keeps it fresh. A newer load always ends an older one. */
export class PageLoader {
  setup?: Setup;
  shown?: { page: Page; content: TemplateResult; at: number };
  error?: string;
  /** What is shown belongs to an earlier route. */
  stale = false;
  paused = false;
  private abort?: AbortController;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly host: ReactiveControllerHost,
    private readonly client: Client,
    private route: Route,
    private readonly onRefused: (message: string) => void,
  ) {
    document.addEventListener('visibilitychange', this.refreshIfWatched);
    void this.load();
  }

  stop(): void {
    document.removeEventListener('visibilitychange', this.refreshIfWatched);
    this.cancel();
  }

  go(route: Route): void {
    this.route = route;
    this.stale = true;
    void this.load();
  }

  togglePause(): void {
    this.paused = !this.paused;
    if (this.paused && !this.stale && this.shown) this.cancel();
    this.refreshIfWatched();
    this.host.requestUpdate();
  }

  private readonly refreshIfWatched = (): void => {
    if (!this.paused && !document.hidden) void this.load();
  };

  private cancel(): void {
    clearTimeout(this.timer);
    this.abort?.abort();
  }

  private async load(): Promise<void> {
    this.cancel();
    this.abort = new AbortController();
    const { signal } = this.abort;
    const startedAt = Date.now();
    try {
      const shown = await this.fetchPage(this.client.until(signal));
      if (signal.aborted) return;
      this.shown = shown;
      this.error = undefined;
    } catch (error) {
      if (signal.aborted) return;
      // Figures for another route must not stand under this route's heading.
      if (this.stale) this.shown = undefined;
      this.fail(error as Error);
      if (error instanceof RefusedToken) return;
    }
    this.stale = false;
    this.host.requestUpdate();
    const restMs = this.error || this.shown?.page.live ? LIVE_REFRESH_MS : REFRESH_MS;
    const earnedRestMs = Math.min((Date.now() - startedAt) * REST_PER_BUSY_MS, MAX_REST_MS);
    this.timer = setTimeout(this.refreshIfWatched, Math.max(restMs, earnedRestMs));
  }

  private async fetchPage(client: Client): Promise<NonNullable<PageLoader['shown']>> {
    const { route } = this;
    const setup = await client.setup();
    this.setup = setup;
    const page = pageToShow(route, setup.hasEvents);
    const period = periodOf(pageAt(route).ranged ? route : {}, Date.now());
    const report = async <Name extends ReportName>(
      name: Name,
      extra?: ReportQuery,
    ): Promise<Loaded<Name>> => {
      const query = { from: period.from, to: period.to, apiKey: route.site, ...extra };
      const loaded = await client.report(name, { limit: MAX_ROWS, ...query });
      return { ...loaded, download: () => this.download(name, query) };
    };
    return { page, content: await page.load({ client, setup, route, period, report }), at: Date.now() };
  }

  private download(name: ReportName, query: ReportQuery): void {
    this.client.csv(name, query).then(
      (file) => save(file, `seenkit-${name}.csv`),
      (error: Error) => this.fail(error),
    );
  }

  private fail(error: Error): void {
    if (error instanceof RefusedToken) this.onRefused(error.message);
    else this.error = error.message;
    this.host.requestUpdate();
  }
}
