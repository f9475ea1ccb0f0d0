import {
  type Failure,
  type LatestEvents,
  type Report,
  type ReportName,
  type ReportQuery,
  ROUTES,
  type Setup,
} from '../protocol/reports.js';

const TIMEOUT_MS = 60_000;
const TOKENS = '/v1/tokens';

export type Query = ReportQuery | Record<string, string | string[] | number | undefined>;

export interface Scope {
  role: 'admin' | 'read' | 'send';
  apiKey?: string;
  filter: string[];
  expiresAt?: number;
}

export type Token = Scope & { id: string; name: string; createdAt: number };

/** Replies by their URL. */
export type Replies = Map<string, unknown>;

export class RefusedToken extends Error {
  constructor() {
    super('The collector did not accept that token.');
  }
}

/** The dashboard lives one folder below the collector's root, wherever a proxy has put that. */
export function collectorUrl(path: string, query: Query = {}): URL {
  const url = new URL(`..${path}`, location.href);
  for (const [key, values] of Object.entries(query)) {
    for (const value of [values ?? []].flat()) url.searchParams.append(key, String(value));
  }
  return url;
}

export class Client {
  constructor(
    private readonly token: string,
    private readonly signal?: AbortSignal,
    private readonly replies?: Replies,
  ) {}

  /** A client whose requests end when the signal fires, and that asks for nothing that is among the replies. */
  forLoad(signal: AbortSignal, replies: Replies): Client {
    return new Client(this.token, signal, replies);
  }

  /** With the collector's time, rounded up to a second, since a cut-off must not rest on this device's clock. */
  scope(): Promise<Scope & { now: number }> {
    return this.read('/v1/scope', {}, async (response) => ({
      ...(await response.json()),
      now: Date.parse(response.headers.get('Date') ?? '') + 1000 || Date.now(),
    }));
  }

  setup(): Promise<Setup> {
    return this.read(ROUTES.setup);
  }

  latest(apiKey?: string): Promise<LatestEvents> {
    return this.read(ROUTES.latest, { apiKey });
  }

  report<Name extends ReportName>(name: Name, query: ReportQuery): Promise<Report<Name>> {
    return this.read(`${ROUTES.reports}/${name}`, query);
  }

  async dimensions({ from, to, apiKey }: ReportQuery): Promise<string[]> {
    return (await this.read<{ dimensions: string[] }>(ROUTES.dimensions, { from, to, apiKey })).dimensions;
  }

  async tokens(apiKey?: string): Promise<Token[]> {
    return (await this.read<{ tokens: Token[] }>(TOKENS, { apiKey })).tokens;
  }

  async createReadToken(
    grant: Omit<Scope, 'role'> & { name: string },
  ): Promise<{ id: string; token: string }> {
    const body = JSON.stringify({ ...grant, role: 'read' });
    return (await this.send(collectorUrl(TOKENS), { method: 'POST', body })).json();
  }

  async revoke(id: string): Promise<void> {
    await this.send(collectorUrl(`${TOKENS}/${encodeURIComponent(id)}`), { method: 'DELETE' });
  }

  /** It may take as long as it needs. */
  async file(path: string, query: Query): Promise<Blob> {
    return (await this.send(collectorUrl(path, query), { signal: null })).blob();
  }

  private async read<Body>(
    path: string,
    query: Query = {},
    parse = (response: Response): Promise<Body> => response.json(),
  ): Promise<Body> {
    const url = collectorUrl(path, query);
    const body = (this.replies?.get(url.href) as Body | undefined) ?? (await parse(await this.send(url)));
    this.replies?.set(url.href, body);
    return body;
  }

  private async send(url: URL, init?: RequestInit): Promise<Response> {
    // A header cannot carry other characters, so no collector could accept this token.
    if (!/^[ -~]+$/.test(this.token)) throw new RefusedToken();
    const response = await fetch(url, {
      headers: { Authorization: `Bearer ${this.token}` },
      signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(this.signal ? [this.signal] : [])]),
      ...init,
    }).catch((cause: unknown) => {
      throw new Error('The collector is not answering.', { cause });
    });
    if (response.ok) return response;
    // Only a token that may read nothing is refused its own scope.
    if (response.status === 401 || (response.status === 403 && url.pathname.endsWith('/scope')))
      throw new RefusedToken();
    const failure: Partial<Failure> = await response.json().catch(() => ({}));
    throw new Error(failure.error ?? `The collector answered ${response.status}.`);
  }
}
