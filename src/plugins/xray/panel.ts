import type { PluginHost } from '../../tracker/plugin-types.js';
import { build, refill } from './dom.js';
import { type ItemReport, labelOf, tagOf } from './inspect.js';
import type { DeliveryState } from './timings.js';

const MAX_ROWS = 5;
const MAX_BATCH_ROWS = 3;

export interface Panel {
  element: HTMLElement;
  update(reports: ItemReport[], delivery: DeliveryState): void;
}

const row = (tone: string, ...cells: string[]): HTMLElement =>
  build('li', tone, ...cells.map((cell) => build('span', '', cell)));

function section(title: string, rows: HTMLElement[], whenEmpty: string, count = rows.length): HTMLElement {
  const more = count > rows.length ? [build('p', '', `and ${count - rows.length} more`)] : [];
  const content = rows.length ? build('ul', '', ...rows) : build('p', '', whenEmpty);
  return build('section', '', build('h3', '', title), content, ...more);
}

function figures(reports: ItemReport[], { queued }: DeliveryState): HTMLElement {
  const counts = {
    items: reports.length,
    seen: reports.filter(({ status }) => status === 'logged').length,
    counting: reports.filter(({ status }) => status === 'counting').length,
    queued,
  };
  const cells = Object.entries(counts).map(([name, count]) =>
    build('div', name, build('b', '', `${count}`), name),
  );
  return build('div', 'figures', ...cells);
}

function uncounted(reports: ItemReport[]): HTMLElement {
  const stuck = reports
    .filter(({ status }) => !/^(logged|counting|off-screen)$/.test(status))
    .sort((a, b) => b.percentage - a.percentage);
  const rows = stuck.slice(0, MAX_ROWS).map((report) => row(report.status, labelOf(report), report.reason));
  return section('Why not counted', rows, 'Nothing on screen is held back.', stuck.length);
}

function whyNoBatches({ options, tracker }: PluginHost): string {
  if (options.localMode) return 'Local mode: nothing is sent.';
  if (!options.endpoint) return 'No endpoint: nothing is sent.';
  const consent = tracker.getConsent();
  return consent === 'off' || consent === 'pending' ? `Consent is ${consent}: nothing is sent.` : 'None yet.';
}

function batches(host: PluginHost, delivery: DeliveryState): HTMLElement {
  const rows = delivery.batches
    .slice(0, MAX_BATCH_ROWS)
    .map(({ status, events, bytes, durationMs }) =>
      row(
        status >= 200 && status < 300 ? 'logged' : 'failed',
        `${events} ${events === 1 ? 'event' : 'events'}, ${(bytes / 1000).toFixed(1)} kB`,
        `${status || 'No reply'} in ${Math.round(durationMs)} ms`,
      ),
    );
  const thread = delivery.thread ? `, from the ${delivery.thread}` : '';
  return section(`Latest batches${thread}`, rows, whyNoBatches(host));
}

function mistakes({ problems }: PluginHost): HTMLElement {
  const rows = problems
    .slice(-MAX_ROWS)
    .reverse()
    .map(({ element, message }) => row('failed problem', element ? `${tagOf(element)} ${message}` : message));
  return section('Mistakes and problems', rows, 'None found.', problems.length);
}

export function createPanel(
  host: PluginHost,
  corner: string,
  isCollapsed: boolean,
  onClose: () => void,
): Panel {
  const body = build('div', 'body');
  const fold = build('button', 'fold');
  const close = build('button', 'close', '×');
  const element = build(
    'aside',
    `panel ${corner}`,
    build('header', '', build('h2', '', 'Seenkit X-ray'), fold, close),
    body,
  );

  function setCollapsed(next: boolean): void {
    body.hidden = next;
    fold.ariaExpanded = `${!next}`;
    fold.textContent = next ? '+' : '−';
  }
  element.ariaLabel = 'Seenkit X-ray';
  fold.ariaLabel = 'Details';
  close.ariaLabel = 'Hide X-ray';
  fold.onclick = () => setCollapsed(!body.hidden);
  close.onclick = onClose;
  setCollapsed(isCollapsed);

  return {
    element,
    update(reports, delivery) {
      if (body.hidden) return;
      refill(
        body,
        build(
          'div',
          '',
          figures(reports, delivery),
          uncounted(reports),
          batches(host, delivery),
          mistakes(host),
        ),
      );
    },
  };
}
