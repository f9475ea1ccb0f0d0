import type { ReactiveControllerHost, TemplateResult } from 'lit';
import { Calendar } from './calendar.js';
import { type Client, RefusedToken, type Replies } from './client.js';
import { Arrangement } from './components/arrangement.js';
import { contextFor } from './context.js';
import { pageAt, pageToShow } from './pages/index.js';
import type { Page, PageActions } from './pages/page.js';
import { type Route, replaceRoute } from './route.js';
import { loadViewer, type Viewer } from './viewer.js';

const LIVE_REFRESH_MS = 2000;
const REFRESH_MS = 15_000;
/** A slow report is repeated less often, so that an open tab takes a small share of the collector's time. */
const REST_PER_BUSY_MS = 10;
const MAX_REST_MS = 60_000;

/** Loads the page at a route and keeps it fresh. A newer load always ends an older one. */
export class PageLoader {
  viewer?: Viewer;
  controls?: TemplateResult;
  /** Always of the present route. */
  shown?: { page: Page; figures: TemplateResult; at: number };
  error?: string;
  /** The reader is waiting for a load. A refresh does not count. */
  busy = true;
  paused = false;
  private abort?: AbortController;
  private timer?: ReturnType<typeof setTimeout>;
  private replies: Replies = new Map();
  private readonly arrangements = new Map<string, Arrangement>();

  constructor(
    private readonly host: ReactiveControllerHost,
    readonly client: Client,
    public route: Route,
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
    if (route.page !== this.route.page) {
      this.controls = undefined;
      this.arrangements.clear();
    }
    for (const arrangement of this.arrangements.values()) arrangement.rewind();
    this.route = route;
    this.shown = undefined;
    this.error = undefined;
    this.busy = true;
    this.host.requestUpdate();
    void this.load();
  }

  togglePause(): void {
    this.paused = !this.paused;
    if (this.paused && !this.busy && this.shown) this.cancel();
    this.refreshIfWatched();
    this.host.requestUpdate();
  }

  readonly actions: PageActions = {
    arrangement: (table) => {
      const arrangement = this.arrangements.get(table) ?? new Arrangement(this.rearrange);
      this.arrangements.set(table, arrangement);
      return arrangement;
    },
    act: (work) => work(this.client).catch((error: Error) => this.fail(error)),
    refresh: () => void this.load(),
  };

  /** Only the table that changed asks for anything new. */
  private readonly rearrange = (delayMs: number): void => {
    this.cancel();
    this.busy = true;
    this.host.requestUpdate();
    this.timer = setTimeout(() => this.load(this.replies), delayMs);
  };

  private readonly refreshIfWatched = (): void => {
    if (!this.paused && !document.hidden) void this.load();
  };

  private cancel(): void {
    clearTimeout(this.timer);
    this.abort?.abort();
  }

  private async load(replies: Replies = new Map()): Promise<void> {
    this.cancel();
    this.abort = new AbortController();
    const { signal } = this.abort;
    const startedAt = Date.now();
    try {
      await this.show(this.client.forLoad(signal, replies), signal);
      this.replies = replies;
      this.error = undefined;
    } catch (error) {
      if (signal.aborted) return;
      this.fail(error as Error);
      if (error instanceof RefusedToken) return;
    }
    this.busy = false;
    this.host.requestUpdate();
    const restMs = this.error || this.shown?.page.live ? LIVE_REFRESH_MS : REFRESH_MS;
    const earnedRestMs = Math.min((Date.now() - startedAt) * REST_PER_BUSY_MS, MAX_REST_MS);
    this.timer = setTimeout(this.refreshIfWatched, Math.max(restMs, earnedRestMs));
  }

  private async show(client: Client, signal: AbortSignal): Promise<void> {
    const viewer = await loadViewer(client);
    signal.throwIfAborted();
    this.viewer = viewer;
    this.host.requestUpdate();
    const page = pageToShow(pageAt(this.route, viewer), viewer);
    if (page.pin && !this.shown) {
      this.route = page.pin(this.route, new Calendar(this.route.timeZone), viewer.now);
      replaceRoute(this.route);
    }
    const { controls, figures } = await page.load(contextFor(page, this.route, viewer, client, this.actions));
    signal.throwIfAborted();
    this.controls = controls;
    this.shown = { page, figures, at: viewer.now };
  }

  private fail(error: Error): void {
    if (error instanceof RefusedToken) this.onRefused(error.message);
    else this.error = error.message;
    this.host.requestUpdate();
  }
}
