import { createAlarm } from '../../host/alarm.js';
import { monotonicNow } from '../../host/clock.js';
import { isPageHidden } from '../../host/dom.js';
import type { PluginHost } from '../../tracker/plugin-types.js';
import { type Figures, openFigures } from './figures/figures.js';
import type { FiguresOptions } from './figures/source.js';
import { type Finding, inspect, labelOf } from './inspect.js';
import { createLayer } from './layer.js';
import { createOutlines, type Mark } from './outlines.js';
import { createPanel } from './panel.js';
import { createPicker } from './picker/picker.js';
import { summaryOf } from './summary.js';
import type { Timings } from './timings.js';

/** The engine announces no change short of an impression, so the overlay asks. */
const REFRESH_MS = 100;
/** On a page of many thousand items it asks less often, so that the page keeps most of its time. */
const REST_PER_WORK = 3;

export interface OverlaySettings {
  corner: string;
  collapsed: boolean;
  onClose(): void;
}

export interface Overlay {
  pick(): void;
  showFigures(options: FiguresOptions): void;
  close(): void;
}

function markOf({ report, footprint }: Finding): Mark {
  const { element, status, percentage, reason, progress } = report;
  return {
    element,
    footprint,
    tone: status,
    name: labelOf(report),
    figure: `${percentage}%`,
    reason,
    progress,
  };
}

export function openOverlay(host: PluginHost, timings: Timings, settings: OverlaySettings): Overlay {
  const outlines = createOutlines();
  const picker = createPicker(host);
  const togglePicker = host.guard(() => (picker.isActive() ? picker.cancel() : pick()));
  const panel = createPanel({ ...settings, onPick: togglePicker });
  const layer = createLayer([outlines.element, picker.catcher], panel.element);
  const open = new AbortController();
  let figures: Figures | undefined;

  function pick(): void {
    picker.start();
    panel.unfold();
  }

  function leaveFigures(): void {
    figures?.close();
    figures = undefined;
  }

  function showFigures(options: FiguresOptions): void {
    leaveFigures();
    picker.cancel();
    figures = openFigures(host, options, leaveFigures);
    panel.unfold();
  }

  async function look(): Promise<{ marks: Mark[]; content(): HTMLElement }> {
    if (picker.isActive()) return { marks: await picker.marks(), content: picker.content };
    const findings = await inspect(host);
    if (figures) return figures.look(findings);
    const reports = findings.map(({ report }) => report);
    return { marks: findings.map(markOf), content: () => summaryOf(host, reports, timings.delivery()) };
  }

  async function draw(): Promise<void> {
    const startedAt = monotonicNow();
    const { marks, content } = await look();
    if (open.signal.aborted) return;
    layer.stayOnTop();
    outlines.update(marks);
    panel.update(content, picker.isActive());
    if (!isPageHidden()) alarm.set(Math.max(REFRESH_MS, REST_PER_WORK * (monotonicNow() - startedAt)));
  }

  const fail = host.guard((error: unknown): never => {
    throw error;
  });
  const refresh = host.guard((): void => void draw().catch(fail));
  const alarm = createAlarm(refresh);

  const listening = { capture: true, passive: true, signal: open.signal };
  addEventListener('scroll', host.guard(outlines.place), listening);
  addEventListener('visibilitychange', refresh, listening);
  layer.stayOnTop();
  refresh();

  return {
    pick,
    showFigures,
    close() {
      open.abort();
      alarm.clear();
      picker.cancel();
      leaveFigures();
      layer.remove();
    },
  };
}
