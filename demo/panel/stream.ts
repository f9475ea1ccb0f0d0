import { html, render, type TemplateResult } from 'lit';
import type { SeenEvent, Tracker } from 'seenkit';
import type { Vital } from 'seenkit/plugins/vitals';
import { byId } from '../dom.js';

const MAX_LINES = 100;

export const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;

export const describeVital = ({ name, value, rating }: Vital): string =>
  `${name} ${value}${name === 'CLS' ? '' : ' ms'} · ${rating}`;

const withoutOrigin = (url = ''): string => url.replace(location.origin, '');

function describe(event: SeenEvent): string {
  switch (event.type) {
    case 'impression':
      return `${event.contentId} · ${event.collection} #${event.position}`;
    case 'exposure':
      return `${event.contentId} · ${seconds(event.visibleMs)}`;
    case 'action':
      return `${event.name} ${event.contentId ?? event.orderId ?? ''}`;
    case 'view':
      return withoutOrigin(event.url);
    case 'ping':
    case 'view-end':
      return `${seconds(event.activeMs)} active of ${seconds(event.durationMs)}`;
    case 'timer':
      return `${event.kind ?? 'timer'} ${event.name} · ${Math.round(event.durationMs)} ms`;
    case 'vital':
      return describeVital(event);
    case 'error':
      return event.message;
    case 'request':
      return `${event.status} ${event.method} ${withoutOrigin(event.url)}`;
    case 'annotation':
    case 'connection':
      return `${event.name} = ${event.value}`;
    default:
      return '';
  }
}

const line = (event: SeenEvent): TemplateResult =>
  html`<li data-type=${event.type}><b>${event.type}</b>${describe(event)}</li>`;

export function startStream(tracker: Tracker): void {
  const latest: SeenEvent[] = [];
  const totals = { render: 0, impression: 0, action: 0 };

  function draw(): void {
    render(html`<ol class="stream">${latest.map(line)}</ol>`, byId('stream'));
    render(
      `${totals.render} rendered · ${totals.impression} seen · ${totals.action} acted on`,
      byId('totals'),
    );
  }

  tracker.on('event', (event) => {
    if (event.type in totals) totals[event.type as keyof typeof totals] += 1;
    // Renders come by the dozen and would push everything else out of sight.
    if (event.type !== 'render') latest.unshift(event);
    latest.splice(MAX_LINES);
    draw();
  });
  draw();
}
