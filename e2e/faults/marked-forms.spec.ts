import { expect, flush, item, test } from '../support/index.js';
import { at, received } from '../support/seen.js';
import { QUICK, ROUTER } from './helpers.js';

const options = QUICK;
const FIELDS = '<label>Size <input id="size" required></label> <button id="add">Add</button>';
const form = (content = FIELDS, attributes = 'onsubmit="return false"') =>
  `<form id="cart" data-seen-action="add-to-cart" ${attributes}>${content}</form>`;

async function expectActions(page, gateway, names) {
  await flush(page);
  expect(gateway.events('action').map((event) => event.name)).toEqual(names);
}

for (const [name, markup] of Object.entries({
  'an attribute': item('lamp', '', form()),
  'an element around it': `<seen-item content-id="lamp"><seen-action name="add-to-cart">
    <form onsubmit="return false">${FIELDS}</form></seen-action></seen-item>`,
  'an attribute, in a shadow root': item('lamp', '', `<template shadowrootmode="open">${form()}</template>`),
})) {
  test(`a form marked by ${name} logs when it is submitted, and only then`, async ({
    open,
    page,
    gateway,
  }) => {
    await open(markup, { options });
    await page.click('#size');
    await page.click('#add');
    await expectActions(page, gateway, []);
    await page.fill('#size', 'large');
    await page.click('#add');
    await expectActions(page, gateway, ['add-to-cart']);
    await page.press('#size', 'Enter');
    await expectActions(page, gateway, ['add-to-cart', 'add-to-cart']);
    const action = { contentId: 'lamp', impressionId: received(gateway)[0].id };
    expect(gateway.events('action')).toMatchObject([action, action]);
    expect(JSON.stringify(gateway.events())).not.toContain('large');
  });
}

test('a form’s other controls do not log its action', async ({ open, page, gateway }) => {
  const controls = `<button class="go" type="button">+</button> <button class="go" type="reset">Clear</button>
    <input class="go" type="checkbox"> <span class="go">In stock</span> <a class="go" href="/sizes">Sizes</a>
    <button class="go" type="button" data-seen-action="like">Like</button>`;
  await open(item('lamp', '', form(controls)), { head: ROUTER, options });
  for (const control of await page.locator('.go').all()) await control.click();
  await expectActions(page, gateway, ['navigate', 'like']);
});

test('a form logs however it is submitted, though its handler stops the event', async ({
  open,
  page,
  gateway,
}) => {
  await open(
    `${form('<input id="only">', 'onsubmit="event.stopImmediatePropagation(); return false"')}
     <form id="search" onsubmit="return false"><button>Search</button></form>
     <button id="outside" form="cart">Add</button>`,
    { options },
  );
  await page.click('#search button');
  await page.click('#outside');
  await page.press('#only', 'Enter');
  await at(page, 'cart.requestSubmit()');
  await expectActions(page, gateway, ['add-to-cart', 'add-to-cart', 'add-to-cart']);
});

test('a form that leaves the page logs once, with its item’s impression', async ({ open, page, gateway }) => {
  await open(item('lamp', '', form(FIELDS, 'action="/basket" method="post"')), {
    options: { 'time-threshold': '1m', 'flush-interval': '1m' },
  });
  await page.click('#size');
  await page.keyboard.type('large');
  await page.click('#add');
  await page.waitForURL('**/basket');
  await expect.poll(() => gateway.events('action').length).toBeGreaterThan(0);
  expect(gateway.events('action')).toMatchObject([
    { name: 'add-to-cart', impressionId: received(gateway)[0].id },
  ]);
});

test('a form in the slot of a component that has a form too logs once', async ({ open, page, gateway }) => {
  const panel = '<template shadowrootmode="open"><form><input id="search"></form><slot></slot></template>';
  await open(item('lamp', '', panel + form('<button id="add">Add</button>')), { options });
  await page.click('#search');
  await page.click('#add');
  await expectActions(page, gateway, ['add-to-cart']);
});
