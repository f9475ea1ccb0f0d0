import { build, refill } from './dom.js';
import { type Finding, labelOf } from './inspect.js';
import { visiblePart } from './survey.js';

const TWO_LINE_HEIGHT_PX = 56;

export interface Outlines {
  element: HTMLElement;
  update(findings: Finding[]): void;
  /** Moves the outlines to where their items are now. */
  place(): void;
}

interface Outline {
  finding: Finding;
  frame: HTMLElement;
  label: HTMLElement;
  bar: HTMLElement;
}

export function createOutlines(): Outlines {
  const element = build('div', 'outlines');
  element.ariaHidden = 'true';
  let outlines = new Map<Element, Outline>();

  function createOutline(finding: Finding): Outline {
    const label = build('div', 'label');
    const bar = build('div', 'bar');
    return { finding, label, bar, frame: element.appendChild(build('div', '', bar, label)) };
  }

  function draw(finding: Finding): Outline {
    const { report, shownHeight } = finding;
    const isLow = shownHeight < TWO_LINE_HEIGHT_PX;
    const outline = { ...(outlines.get(report.element) ?? createOutline(finding)), finding };
    outline.frame.className = `outline ${report.status}`;
    outline.bar.style.scale = `${report.progress} 1`;
    const heading = build(
      'div',
      'heading',
      build('b', '', labelOf(report)),
      build('i', '', `${report.percentage}%`),
    );
    refill(
      outline.label,
      build('div', isLow ? 'tag compact' : 'tag', heading, build('div', 'reason', report.reason)),
    );
    return outline;
  }

  function place(): void {
    // All reads come before all writes, so that layout runs once.
    const places = [...outlines.values()].map(({ frame, finding }) => ({
      style: frame.style,
      part: visiblePart(finding.boxes, finding.clip),
    }));
    for (const { style, part } of places) {
      style.display = part ? '' : 'none';
      if (!part) continue;
      // Moving by transform is no layout shift, which would add to the page's CLS.
      style.transform = `translate(${part.left}px, ${part.top}px)`;
      style.width = `${part.right - part.left}px`;
      style.height = `${part.bottom - part.top}px`;
    }
  }

  return {
    element,
    place,
    update(findings) {
      const next = new Map(
        findings.filter(({ clip }) => clip).map((each) => [each.report.element, draw(each)]),
      );
      for (const [item, { frame }] of outlines) if (!next.has(item)) frame.remove();
      outlines = next;
      place();
    },
  };
}
