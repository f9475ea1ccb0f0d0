import { expect, test, vi } from 'vitest';
import { at, startPlugin, useFakePage } from '../testing/fake-page.js';
import { engagement } from './index.js';

useFakePage();

test('start 0, active 10, inactive 25, active 40 and 70, stop 200 is 200 s with 55 s active', () => {
  const { api, events } = startPlugin(engagement());
  const view = api.startView('story');
  at(10);
  view.signalUserActive();
  at(25);
  view.signalUserInactive();
  at(40);
  view.signalUserActive();
  at(70);
  view.signalUserActive();
  at(200);
  view.stop();
  expect(events('view-end')).toMatchObject([{ contentId: 'story', durationMs: 200_000, activeMs: 55_000 }]);
  expect(Math.max(...events('ping').map((ping) => ping.activeMs))).toBe(55_000);
  at(300);
  expect(view.getDurations()).toEqual({ durationMs: 200_000, activeMs: 55_000 });
  expect(vi.getTimerCount()).toBe(0);
});

test('pings follow the intervals and repeat the last', () => {
  const { api, events } = startPlugin(engagement({ pingIntervals: ['1s', 2000, 5000], pingDeviation: 0 }));
  api.startView();
  at(20);
  expect(events('ping').map((ping) => ping.durationMs)).toEqual([1000, 3000, 8000, 13_000, 18_000]);
});

test.each([
  [0, 8000],
  [0.5, 10_000],
  [1, 12_000],
])('a random draw of %d moves a 10 s ping with deviation 0.2 to %d ms', (draw, expected) => {
  vi.spyOn(Math, 'random').mockReturnValue(draw);
  const { api, events } = startPlugin(engagement({ pingIntervals: [10_000], pingDeviation: 0.2 }));
  api.startView();
  at(13);
  expect(events('ping').map((ping) => ping.durationMs)).toEqual([expected]);
});

test('a hidden page pings once, runs no timer and is inactive, even under a persistent signal', () => {
  const { api, events, setHidden } = startPlugin(engagement({ pingIntervals: [500_000] }));
  api.signalUserActive(true);
  at(10);
  setHidden(true);
  expect(vi.getTimerCount()).toBe(0);
  at(100);
  setHidden(false);
  window.dispatchEvent(new Event('keydown'));
  at(300);
  expect(events('ping')).toMatchObject([{ durationMs: 10_000, activeMs: 10_000 }]);
  expect(api.getDurations()).toEqual({ durationMs: 300_000, activeMs: 210_000 });
});

test('facts wait for the start and are ignored after the stop; cloud keys only come before it', () => {
  const { api, events } = startPlugin(engagement({ autoViews: false }));
  const view = api.createView('story');
  view.annotate('article', 'words', 0);
  view.connect('cms', 'story', '007');
  expect(view.addCloudKey('early')).toBe(true);
  expect(events('annotation')).toEqual([]);
  view.start().start();
  expect(view.addCloudKey('late')).toBe(false);
  view.stop();
  view.stop();
  view.start().annotate('article', 'late', 'x');
  view.ping();

  const [{ viewId, cloudKeys }, ...otherViews] = events('view');
  expect([cloudKeys, otherViews, view.isStopped()]).toEqual([['early'], [], true]);
  expect(events('annotation')).toMatchObject([{ viewId, scope: 'article', name: 'words', value: '0' }]);
  expect(events('connection')).toMatchObject([{ viewId, value: '007' }]);
  expect([events('view-end').length, events('ping').length]).toEqual([1, 0]);
});

test('a view that was running before the plugin looked is measured once, from its own start', async () => {
  const { views, events, stop } = startPlugin(engagement());
  views.current();
  await null;
  at(3);
  views.start('route');
  at(4);
  stop();
  expect(events('view-end').map((end) => end.durationMs)).toEqual([3000, 1000]);
});

test('with autoViews off, only views started by hand are measured', async () => {
  const { api, events, stop } = startPlugin(engagement({ autoViews: 'false' }));
  await null;
  expect(api.currentView()).toBeUndefined();
  api.startView('story');
  stop();
  expect(events('view-end')).toMatchObject([{ contentId: 'story' }]);
});

test('nonsense is reported, and calls after the tracker stopped do nothing', () => {
  const { api, events, problems, stop } = startPlugin(engagement());
  api.annotate('scope', {}, 'value');
  expect(problems()).toEqual(["engagement: the annotation's name must be text of 1 to 512 characters"]);
  stop();
  api.startView('late').annotate('a', 'b', 'c');
  expect([events('annotation'), events('view').length]).toEqual([[], 1]);
});
