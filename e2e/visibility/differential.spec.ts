import fc from 'fast-check';
import { expect, flush, test } from '../support/index.js';
import { seenIds, TIMING } from '../support/seen.js';

const THRESHOLD_MS = 400;

/** An item that qualified for within this many frames of the threshold may go either way. */
const MARGIN_FRAMES = 4;

/** And so may one whose share came this close to the percentage. */
const SHARE_MARGIN = 0.02;

const box = fc.record({
  width: fc.integer({ min: 80, max: 1000 }),
  height: fc.oneof(
    { weight: 6, arbitrary: fc.integer({ min: 30, max: 350 }) },
    fc.integer({ min: 650, max: 1600 }),
  ),
  wrapper: fc.constantFrom('plain', 'plain', 'contents', 'element'),
});
const scenario = fc.record({
  percentage: fc.constantFrom(10, 30, 50, 75, 95),
  sections: fc.array(
    fc.record({
      layout: fc.constantFrom('column', 'wrap', 'carousel', 'scroller'),
      boxes: fc.array(box, { minLength: 2, maxLength: 6 }),
    }),
    { minLength: 5, maxLength: 7 },
  ),
  steps: fc.array(
    fc.record({
      pageBy: fc.integer({ min: -300, max: 900 }),
      innerTo: fc.integer({ min: 0, max: 100 }),
      frames: fc.integer({ min: 1, max: 12 }),
      restMs: fc.constantFrom(0, 100, 250, 600, 600),
    }),
    { minLength: 14, maxLength: 14 },
  ),
});

const LAYOUTS = {
  column: '',
  wrap: 'display:flex;flex-wrap:wrap;gap:7.3px;align-items:start',
  carousel: 'display:flex;align-items:start;overflow:hidden;width:70%;height:330px',
  scroller: 'overflow:hidden;height:380px',
};

function render({ sections }) {
  let count = 0;
  const renderBox = ({ width, height, wrapper }) => {
    const id = `i${count++}`;
    const inner = (attribute = '') =>
      `<div class="box" id="${id}" ${attribute} style="flex:none;width:${width}.4px;height:${height}.7px"></div>`;
    if (wrapper === 'element') return `<seen-item content-id="${id}">${inner()}</seen-item>`;
    return wrapper === 'plain'
      ? inner(`data-seen-id="${id}"`)
      : `<div data-seen-id="${id}" style="display:contents">${inner()}</div>`;
  };
  return sections
    .map(
      ({ layout, boxes }) => `<section style="${LAYOUTS[layout]}">${boxes.map(renderBox).join('')}</section>`,
    )
    .join('');
}

/** Runs in the page. It scrolls, and measures every box in every frame with no observer and no code of Seenkit's. */
async function play({ html, steps }) {
  const log = [];
  const nextFrame = async () => {
    await new Promise(requestAnimationFrame);
    const { clientWidth, clientHeight } = document.documentElement;
    const shares = {};
    for (const element of document.querySelectorAll('.box')) {
      const rect = element.getBoundingClientRect();
      const section = element.closest('section');
      const clips = [rect, { left: 0, top: 0, right: clientWidth, bottom: clientHeight }];
      if (section.style.overflow) clips.push(section.getBoundingClientRect());
      const extent = (start, end) =>
        Math.max(
          0,
          Math.min(...clips.map((clip) => clip[end])) - Math.max(...clips.map((clip) => clip[start])),
        );
      shares[element.id] =
        (extent('left', 'right') * extent('top', 'bottom')) /
        (Math.min(rect.width, clientWidth) * Math.min(rect.height, clientHeight));
    }
    log.push({ time: performance.now(), shares });
    // The next change must fall after this frame's own intersection step.
    await new Promise((resolve) => setTimeout(resolve));
  };
  document.body.innerHTML = html;
  for (const { pageBy, innerTo, frames, restMs } of steps) {
    for (let frame = 1; frame <= frames; frame++) {
      scrollBy(0, pageBy / frames);
      for (const section of document.querySelectorAll('section')) {
        section.scrollLeft += ((section.scrollWidth * innerTo) / 100 - section.scrollLeft) / 2;
        section.scrollTop += ((section.scrollHeight * innerTo) / 100 - section.scrollTop) / 2;
      }
      await nextFrame();
    }
    for (const end = performance.now() + restMs; performance.now() < end; ) await nextFrame();
  }
  document.body.innerHTML = '';
  await nextFrame();
  return log;
}

/** The longest stretch at or above a share, with some frames added to its ends or taken from them. */
function longestStretch(log, id, share, extraFrames) {
  let longest = 0;
  let first = -1;
  const timeAt = (index) => log[Math.max(0, Math.min(index, log.length - 1))].time;
  log.forEach(({ shares }, index) => {
    if (!(shares[id] >= share)) first = -1;
    else {
      if (first < 0) first = index;
      longest = Math.max(longest, timeAt(index + extraFrames / 2) - timeAt(first - extraFrames / 2));
    }
  });
  return longest;
}

for (const seed of [1, 2, 3, 4, 5, 6]) {
  test(`agrees with an every-frame geometry check, seed ${seed}`, async ({ open, page, gateway }) => {
    const [{ percentage, steps, ...layout }] = fc.sample(scenario, { seed, numRuns: 1, unbiased: true });
    await open('', {
      head: TIMING,
      options: { 'percentage-threshold': percentage, 'time-threshold': THRESHOLD_MS },
    });
    const log = await page.evaluate(play, { html: render(layout), steps });
    await flush(page);

    const ids = Object.keys(log[0].shares);
    const share = percentage / 100;
    const certain = ids.filter(
      (id) => longestStretch(log, id, share + SHARE_MARGIN, -2 * MARGIN_FRAMES) >= THRESHOLD_MS,
    );
    const possible = ids.filter(
      (id) => longestStretch(log, id, share - SHARE_MARGIN, MARGIN_FRAMES) >= THRESHOLD_MS,
    );
    const seen = seenIds(gateway);
    expect(
      certain.filter((id) => !seen.includes(id)),
      'missed',
    ).toEqual([]);
    expect(
      seen.filter((id) => !possible.includes(id)),
      'false',
    ).toEqual([]);
    expect(new Set(seen).size).toBe(seen.length);
    expect(possible.length, 'the script leaves some items unseen').toBeLessThan(ids.length);
    expect(seen.length, 'the script shows some items').toBeGreaterThan(0);
  });
}
