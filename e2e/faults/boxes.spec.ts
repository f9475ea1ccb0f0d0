import { item, spacer, test } from '../support/index.js';
import { at, expectSeen, TIMING } from '../support/seen.js';
import { expectCounted, gallery, pictureUrl, QUICK } from './helpers.js';

const quick = { head: TIMING, options: QUICK };
const frame = (style, content) => `<div style="width:100px;height:100px;${style}">${content}</div>`;
const TALL = '<div ID style="height:900px;background:teal"></div>';
const WIDE = '<div ID style="width:700px;height:60px;background:teal"></div>';

test('a scroller caps the share, and a box that the visitor cannot scroll does not', async ({
  open,
  page,
  gateway,
}) => {
  const seen = {
    'fills an auto scroller': frame('overflow:auto', TALL),
    'fills a scroller with bars': frame('overflow:scroll', TALL),
    'fills a row': frame('overflow-x:auto;overflow-y:hidden', WIDE),
    'fills a scroller both ways': frame('overflow:auto', '<div ID style="width:700px;height:900px"></div>'),
    'fills the inner of two scrollers': frame('overflow:auto', frame('height:40px;overflow:auto', TALL)),
    'fills a scroller, from deep inside': frame(
      'overflow:auto',
      `<div><div style="overflow:hidden">${TALL}</div></div>`,
    ),
    'fills a component’s scroller': `<div><template shadowrootmode="open">${frame('overflow:auto', '<slot></slot>')}</template>${TALL}</div>`,
    'fills most of a scroller': frame('overflow:auto', spacer(30) + TALL),
  };
  const unseen = {
    'peeps into a scroller': frame('overflow:auto', spacer(70) + TALL),
    'in a collapsed box': frame('height:40px;overflow:hidden', TALL),
    'in a clipped box': frame('height:40px;overflow:clip', TALL),
    'in a narrow box': frame('overflow:hidden', WIDE),
    'in a collapsed row': frame('height:40px;overflow-x:auto;overflow-y:hidden', TALL),
    'in a collapsed box in a scroller': frame(
      'overflow:auto',
      frame('height:20px;overflow:hidden', TALL) + spacer(900),
    ),
    'in a scroller in a collapsed box': frame('height:20px;overflow:hidden', frame('overflow:auto', TALL)),
    'in a closed scroller': frame('height:0;overflow:auto', TALL),
    'under the mrc rule': `<div data-seen-collection="ads" data-seen-rule="mrc">${frame('overflow:auto', TALL)}</div>`,
  };
  await open(gallery({ ...seen, ...unseen }), quick);
  await expectSeen(page, gateway, Object.keys(seen), 1200);
});

test('a tall item counts once it is scrolled to fill its scroller, even at 100%', async ({
  open,
  page,
  gateway,
}) => {
  await open(
    `<div id="panel" style="height:280px;overflow:auto">${spacer(200)}${item('half', 'height:900px')}
       <div data-seen-collection="whole" data-seen-percentage-threshold="100">${item('whole', 'height:900px')}</div></div>`,
    quick,
  );
  await expectCounted(page, gateway, []);
  await at(page, 'panel.scrollTop = 100');
  await expectCounted(page, gateway, ['half']);
  await at(page, 'panel.scrollTop = 1080');
  await expectCounted(page, gateway, ['half']);
  await at(page, 'panel.scrollTop = 1200');
  await expectCounted(page, gateway, ['half', 'whole']);
});

test('a scroller does not cap an item that is positioned out of it', async ({ open, page, gateway }) => {
  const escaping = (position) => item(position, `position:${position};top:500px;width:300px;height:400px`);
  await open(frame('overflow:auto', spacer(900) + escaping('fixed') + escaping('absolute')), quick);
  await expectCounted(page, gateway, []);
});

test('an item with no box of its own is measured by its children', async ({ open, page, gateway }) => {
  const floating = '<div class="box" style="float:left;width:50px"></div>';
  const seen = {
    floats: `<div ID>${floating}${floating}</div>`,
    'floats in a wrapper': `<div ID><div>${floating}</div></div>`,
    'a link around a float': `<a ID href="/x">${floating}</a>`,
    'a positioned child': '<div ID><div class="box" style="position:absolute"></div></div>',
  };
  const unseen = {
    empty: '<div ID></div>',
    'half a pixel high': '<div ID style="height:0.5px;background:teal"></div>',
    'clips its floats': `<div ID style="height:0;overflow:hidden">${floating}</div>`,
    'floats mostly clipped': frame('height:20px;overflow:hidden', `<div ID>${floating}${floating}</div>`),
    'floats off the screen': `<div ID><div class="box" style="float:left;margin-top:2000px"></div></div>`,
    'filled late': '<div ID id="late"></div>',
  };
  await open(gallery({ ...seen, ...unseen }), quick);
  await expectCounted(page, gateway, Object.keys(seen));
  await at(page, `late.innerHTML = '${floating}'`);
  await expectCounted(page, gateway, [...Object.keys(seen), 'filled late']);
});

test('an inline link is measured with the picture in it', async ({ open, page, gateway }) => {
  const size = 'width="100" height="250"';
  const contents = {
    image: `<img ${size} src="${pictureUrl(100, 250)}"> Buy`,
    picture: `<picture><img ${size} src="${pictureUrl(100, 250)}"></picture> Buy`,
    wrapped: `<span><img ${size} src="${pictureUrl(100, 250)}"> Buy</span>`,
    drawing: `<svg ${size}><rect ${size}/></svg> Buy`,
    block: '<span style="display:inline-block;width:100px;height:250px;background:teal"></span> Buy',
  };
  const row = (name, top) =>
    `<div style="position:fixed;top:${top}px;display:flex;gap:9px">${Object.entries(contents)
      .map(([kind, content]) => `<div><a data-seen-id="${name} ${kind}" href="/ad">${content}</a></div>`)
      .join('')}</div>`;
  // The line of text is at the picture's foot: on the screen in the first row, and off it in the second.
  await open(row('8%', -230) + row('80%', 400), quick);
  await expectCounted(
    page,
    gateway,
    Object.keys(contents).map((kind) => `80% ${kind}`),
  );
});

test('an element that the page gives a box is measured by it, not by its one child', async ({
  open,
  page,
  gateway,
}) => {
  const hero = `<seen-item content-id="hero" style="display:grid;align-items:end;height:300px;background:teal">
    <h2>Caption</h2></seen-item>`;
  await open(spacer(400) + hero, quick);
  await expectCounted(page, gateway, ['hero']);
});
