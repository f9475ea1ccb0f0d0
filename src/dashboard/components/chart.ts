import { html, type TemplateResult } from 'lit';
import uPlot from 'uplot';
import { LightElement } from './light-element.js';

const HEIGHT_PX = 240;
const FONT = '12px -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif';
const GRID = { stroke: '#8792a22e', width: 1 };
const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8].flatMap((step) => [step, step * 2, step * 5]);

/** Each is clear on the light and on the dark background. */
const COLOURS = ['#0fa888', '#e08a1e', '#6c7ff2'];
const PREVIOUS_COLOUR = '#8792a2';

type Format = (value: number) => string;

interface Axis {
  tick: Format;
  /** For the legend, under the pointer. */
  exact: Format;
}

export interface ChartSpec {
  /** Charts with the same name have the same axes and series, and differ only in their data. */
  name: string;
  x: Axis & { label: string; values: number[]; minStepMs?: number; timeZone?: string };
  y: Axis & { isRate?: boolean };
  series: { label: string; values: (number | null)[]; isPrevious?: boolean }[];
  /** Called with the x value that a mouse has clicked. A tap only shows the values. */
  pick?(x: number): void;
}

const TIME_STEPS = [
  1, 5, 10, 15, 30, 60, 180, 360, 720, 1440, 2880, 10_080, 20_160, 43_200, 129_600, 525_600,
].map((minutes) => minutes * 60_000);

function optionsFor({ x, y, series }: ChartSpec, width: number, ink: () => string): uPlot.Options {
  const { minStepMs, timeZone } = x;
  const axis = (format: Format): uPlot.Axis => ({
    stroke: ink,
    font: FONT,
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => format(tick)),
  });
  const legend =
    (format: Format) =>
    (_: uPlot, value: number | null): string =>
      typeof value !== 'number' ? '' : format(value);
  return {
    width,
    height: HEIGHT_PX,
    ms: 1,
    ...(timeZone && { tzDate: (time: number) => uPlot.tzDate(new Date(time), timeZone) }),
    padding: [12, 26, 0, 0],
    cursor: { y: false, drag: { x: false } },
    scales: {
      x: {
        time: minStepMs !== undefined,
        // By itself, uPlot gives a lone position 0 an axis that runs to 100.
        range: ({ data: [values] }) => {
          const first = values[0] ?? 0;
          return [first, Math.max(values[values.length - 1] ?? 0, first + (minStepMs ?? 1))];
        },
      },
      y: { range: (_, __, max) => [0, y.isRate ? Math.min(1, max * 1.15 || 0.1) : Math.max(4, max * 1.1)] },
    },
    axes: [
      {
        ...axis(x.tick),
        size: 30,
        space: minStepMs ? 70 : 30,
        grid: { show: false },
        incrs: minStepMs ? TIME_STEPS.filter((step) => step >= minStepMs) : WHOLE_STEPS,
      },
      { ...axis(y.tick), size: 54, space: 40, grid: GRID, ...(y.isRate ? {} : { incrs: WHOLE_STEPS }) },
    ],
    series: [
      { label: x.label, value: legend(x.exact) },
      ...series.map(({ label, isPrevious }, index) => ({
        label,
        value: legend(y.exact),
        width: 2,
        stroke: isPrevious ? PREVIOUS_COLOUR : COLOURS[index],
        dash: isPrevious ? [6, 5] : undefined,
        fill: index === 0 ? `${COLOURS[0]}22` : undefined,
        points: isPrevious ? { show: false } : { size: 5, space: 22, fill: COLOURS[index] },
      })),
    ],
  };
}

const darkScheme = matchMedia('(prefers-color-scheme: dark)');

class LineChart extends LightElement {
  static override properties = { spec: { attribute: false } };

  spec?: ChartSpec;
  private plot?: uPlot;
  private plotName?: string;
  private readonly resizes = new ResizeObserver(() =>
    this.plot?.setSize({ width: this.clientWidth, height: HEIGHT_PX }),
  );
  private readonly repaint = (): void => this.plot?.redraw(false);

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
    darkScheme.addEventListener('change', this.repaint);
    addEventListener('themechange', this.repaint);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
    darkScheme.removeEventListener('change', this.repaint);
    removeEventListener('themechange', this.repaint);
    this.plot?.destroy();
    this.plot = undefined;
  }

  protected override updated(): void {
    if (!this.spec || !this.isConnected) return;
    const data: uPlot.AlignedData = [this.spec.x.values, ...this.spec.series.map(({ values }) => values)];
    if (this.plot && this.plotName === this.spec.name) {
      this.plot.setData(data);
      return;
    }
    this.plot?.destroy();
    this.plotName = this.spec.name;
    const ink = (): string => getComputedStyle(this).color;
    this.plot = new uPlot(optionsFor(this.spec, this.clientWidth, ink), data, this);
    this.plot.over.addEventListener('pointerup', ({ pointerType, button }) => {
      const x = this.spec?.x.values[this.plot?.cursor.idx ?? -1];
      if (pointerType === 'mouse' && button === 0 && x !== undefined) this.spec?.pick?.(x);
    });
  }
}

customElements.define('seenkit-chart', LineChart);

/** A canvas says nothing to a keyboard or a screen reader, so each chart comes with its figures. */
export const chart = (spec: ChartSpec, figures: TemplateResult): TemplateResult => html`
  <seenkit-chart role="img" class=${spec.pick ? 'pickable' : ''} aria-label="Chart: ${spec.name}" .spec=${spec}></seenkit-chart>
  <details class="figures"><summary>Show the figures</summary>${figures}</details>`;
