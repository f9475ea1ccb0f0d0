import { epochNow } from '../../../host/clock.js';
import { DAY_MS } from '../../../protocol/clock.js';
import type { PluginHost } from '../../../tracker/plugin-types.js';
import { linksOf } from '../../shared/links.js';
import type { Finding } from '../inspect.js';
import type { Mark } from '../outlines.js';
import { type FiguresOptions, openSource, type Row, type Source } from './source.js';
import { figuresView, type Measured, marksOf } from './view.js';

const DEFAULT_DAYS = 30;

export interface Figures {
  /** Also asks the collector about items that have come on screen. */
  look(findings: Finding[]): { marks: Mark[]; content(): HTMLElement };
  close(): void;
}

/** What is known of one range. A late reply fills the range that asked for it, never the one that is shown. */
interface Range {
  days: number;
  from: number;
  rowsById: Map<string, Row[]>;
  isAsking?: boolean;
  failure?: string;
}

const lastDays = (days: number): Range => ({ days, from: epochNow() - days * DAY_MS, rowsById: new Map() });

export function openFigures(host: PluginHost, options: FiguresOptions, onDone: () => void): Figures {
  const open = new AbortController();
  let range = lastDays(DEFAULT_DAYS);
  let cut: string[] | undefined;
  let source: Source | undefined;

  function fail(failed: Range, { message }: Error): void {
    failed.failure = message;
    if (!open.signal.aborted) host.report({ code: 'input', message: `xray: ${message}` });
  }

  async function ask(from: Source, into: Range, contentIds: string[]): Promise<void> {
    into.isAsking = true;
    try {
      cut ??= await from.readCut();
      const { asked, rows } = await from.readRows(into.from, contentIds);
      for (const contentId of asked) into.rowsById.set(contentId, []);
      for (const row of rows) into.rowsById.get(row.contentId)?.push(row);
    } catch (error) {
      fail(into, error as Error);
    }
    into.isAsking = false;
  }

  const unknownIds = (findings: Finding[]): string[] =>
    findings.flatMap(({ report: { contentId } }) =>
      contentId && !range.rowsById.has(contentId) ? contentId : [],
    );

  function measure(finding: Finding): Measured {
    const { collection = '', contentId } = finding.report;
    if (!contentId) return { ...finding, lack: 'No content id' };
    const rows = range.rowsById.get(contentId);
    if (!rows) return { ...finding, lack: range.failure ? 'No figures' : 'Loading' };
    const row = rows.find((each) => each.collection === collection);
    return row
      ? { ...finding, row }
      : { ...finding, lack: cut?.[0] ? 'None for this token' : 'No impressions' };
  }

  const setDays = host.guard((days: number): void => {
    if (source) range = lastDays(days);
  });

  try {
    source = openSource(host, options, open.signal);
    linksOf(host).isOwnRequest = source.asks;
  } catch (error) {
    fail(range, error as Error);
  }

  return {
    look(findings) {
      const onScreen = findings.filter(({ footprint }) => footprint);
      const wanted = unknownIds(onScreen);
      // A report costs much the same for one item as for many, so those further on ride along.
      if (source && wanted[0] && !range.isAsking && !range.failure)
        void ask(source, range, [...new Set([...wanted, ...unknownIds(findings)])]);
      const measured = onScreen.map(measure);
      return {
        marks: marksOf(measured),
        content: () => figuresView(measured, { ...range, cut, setDays: source && setDays, onDone }),
      };
    },
    close: () => open.abort(),
  };
}
