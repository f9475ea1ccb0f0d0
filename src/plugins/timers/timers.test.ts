import { expect, test, vi } from 'vitest';
import { at, startPlugin, useFakePage } from '../testing/fake-page.js';
import { timers } from './index.js';

useFakePage();

const start = (consent) => startPlugin(timers({ autoTimers: false }), consent);

test('a timer runs from start to end, takes fields until it is submitted, and is logged once', () => {
  const { api, events } = start();
  const timer = api.createTimer('Checkout', 'Shop');
  at(1);
  timer.start().setFields({ cartValue: 99.99 });
  at(3);
  timer.interactive();
  at(6);
  timer.interactive().end();
  at(9);
  timer.setFields({ brandValue: 5 }).submit();
  timer.submit();
  const properties = { cartValue: 99.99, brandValue: 5 };
  expect(events('timer')).toMatchObject([
    { name: 'Checkout', trafficSegment: 'Shop', durationMs: 5000, interactiveMs: 2000, properties },
  ]);
});

test('a carried timer goes on in the next page, once', () => {
  const first = start();
  const timer = first.api.startTimer('Search', 'Shop').setFields({ results: 3 });
  at(2);
  expect(timer.interactive().carry()).toBe(true);
  timer.submit();
  at(5);
  const second = start();
  second.api.resumeTimer('Search').submit();
  expect(first.events('timer')).toEqual([]);
  expect(second.events('timer')).toMatchObject([
    { durationMs: 5000, interactiveMs: 2000, properties: { results: 3 } },
  ]);
  expect([second.api.resumeTimer('Search'), sessionStorage.stored.size]).toEqual([undefined, 0]);
});

test('version 1 of the stored form opens, and garbage or a stale timer does not', () => {
  const { api, events } = start();
  const stored = (carriedAt) =>
    `{"v":1,"timers":[null,{"name":"A","carriedAt":${carriedAt},"elapsedMs":40}]}`;
  for (const text of [
    '{',
    'null',
    '{"v":1,"timers":7}',
    stored(Date.now() - 1_800_001),
    stored(Date.now() - 60),
  ]) {
    sessionStorage.setItem('seenkit:@:timers', text);
    api.resumeTimer('A')?.submit();
  }
  expect(events('timer')).toMatchObject([{ durationMs: 100 }]);
});

test('storage follows consent', () => {
  for (const level of ['pending', 'off']) expect(start(level).api.startTimer('A').carry()).toBe(false);
  expect(sessionStorage.stored.size).toBe(0);

  const { api, setConsent } = start('performance');
  api.startTimer('A', 'secret').setFields({ secret: 1 }).carry();
  expect([...sessionStorage.stored.values()]).toEqual([expect.not.stringContaining('secret')]);
  setConsent('off');
  expect(sessionStorage.stored.size).toBe(0);
});

test('a timer that cannot be stored can still be submitted', () => {
  const { api, events } = start();
  vi.stubGlobal('sessionStorage', undefined);
  const timer = api.startTimer('A');
  expect(timer.carry()).toBe(false);
  timer.submit();
  expect(events('timer')).toHaveLength(1);
});

test('closing a parent closes its children, and nothing is logged before', () => {
  const { api, events } = start();
  const search = api.enterAction('search');
  at(1);
  const parse = search.enterAction('parse');
  const draw = search.enterAction('draw');
  parse.reportValue('rows', 0);
  api.reportEvent('painted');
  at(2);
  parse.leaveAction();
  parse.reportEvent('too late');
  expect(events('timer')).toEqual([]);
  at(4);
  search.leaveAction();
  draw.leaveAction();

  const [{ id: searchId }, { id: parseId }, { id: drawId }] = events('timer');
  expect(events('timer')).toMatchObject([
    { name: 'search', kind: 'user-action', durationMs: 4000 },
    { name: 'parse', durationMs: 1000, parentId: searchId },
    { name: 'draw', durationMs: 3000, parentId: searchId },
    { name: 'rows', kind: 'value', value: 0, parentId: parseId },
    { name: 'painted', kind: 'event', parentId: drawId },
  ]);
});

test('an action that is never closed is discarded with its children and counted, but its error is kept', () => {
  const { api, events, stop } = start();
  const action = api.enterAction('upload');
  action.enterAction('chunk').leaveAction();
  action.reportError(new Error('refused'));
  stop();
  expect(events('timer')).toEqual([]);
  expect(events('error')).toMatchObject([{ message: 'refused', parentId: expect.any(String) }]);
  expect(events('dropped')).toMatchObject([{ reason: 'unclosed-action', count: 2 }]);
});

test('forgotten actions do not pile up', () => {
  const { api, events } = start();
  const actions = Array.from({ length: 103 }, (_, index) => api.enterAction(`action ${index}`));
  for (const action of actions) action.leaveAction();
  expect([events('timer').length, events('dropped').length]).toEqual([100, 3]);
});

test('performance consent keeps timings and leaves out custom values', () => {
  const { api, events } = start('performance');
  api.startTimer('A', 'secret').submit();
  api.reportValue('basket', 'secret');
  expect(events('timer')).toEqual([expect.not.objectContaining({ trafficSegment: 'secret' })]);
});

test('chains survive bad names and a stopped tracker', () => {
  const { api, events, problems, stop } = start();
  api.startTimer(null).interactive().end().submit();
  api.enterAction({}).enterAction('child').leaveAction();
  api.createTimer('idle').submit();
  expect(problems()).toHaveLength(3);
  stop();
  api.startTimer('late').setFields({}).end().submit();
  api.enterAction('late').enterAction('child').reportEvent('x');
  expect(events('timer')).toEqual([]);
});
