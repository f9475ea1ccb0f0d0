import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createActivityClock } from './activity-clock.js';

const RULES = { timeIn: 30, timeOut: 60 };

function play(signals, end, reading = 'read') {
  const clock = createActivityClock(0, RULES);
  for (const [time, kind] of signals) {
    if (kind === 'inactive') clock.signalInactive(time);
    else clock.signalActive(time, kind === 'persistent');
  }
  return clock[reading](end);
}

test.each([
  ['no signal is no activity', '', 100, 0],
  ['the time-in counts from the start', 'active@30 inactive@40', 100, 40],
  ['a first signal after the time-in counts from itself', 'active@31 inactive@40', 100, 9],
  ['being inactive first forfeits the time-in', 'inactive@1 active@10 inactive@20', 100, 10],
  ['the time-in is granted once', 'active@5 inactive@10 active@20 inactive@25', 100, 15],
  ['the stretch since the last signal counts until the time-out', 'active@40', 100, 60],
  ['the time-out takes that stretch back', 'active@40', 101, 0],
  ['being inactive after the time-out adds nothing', 'active@40 active@50 inactive@200', 300, 10],
  ['a persistent signal never times out', 'persistent@40', 1000, 960],
  ['a plain signal ends persistence', 'persistent@40 active@500', 1000, 460],
])('%s', (_, script, end, activeMs) => {
  const signals = [...script.matchAll(/(\w+)@(\d+)/g)].map(([, kind, time]) => [+time, kind]);
  expect(play(signals, end)).toEqual({ durationMs: end, activeMs });
});

const histories = (gap) =>
  fc
    .tuple(fc.array(fc.tuple(gap, fc.constantFrom('active', 'persistent', 'inactive'))), gap)
    .map(([steps, rest]) => {
      let time = 0;
      const signals = steps.map(([wait, kind]) => {
        time += wait;
        return [time, kind];
      });
      return { signals, end: time + rest };
    });

test('active time is never negative and never exceeds the total', () => {
  fc.assert(
    fc.property(histories(fc.double({ min: 0, max: 150, noNaN: true })), ({ signals, end }) => {
      const { durationMs, activeMs } = play(signals, end);
      return activeMs >= 0 && activeMs <= durationMs && durationMs === Math.round(end);
    }),
    { seed: 4, numRuns: 3000 },
  );
});

test('a settled reading is never above a later one', () => {
  fc.assert(
    fc.property(histories(fc.nat(90)), fc.nat(), ({ signals, end }, pick) => {
      const earlier = pick % (end + 1);
      const before = signals.filter(([time]) => time <= earlier);
      const { activeMs } = play(before, earlier, 'readSettled');
      return (
        activeMs <= play(signals, end, 'readSettled').activeMs && activeMs <= play(signals, end).activeMs
      );
    }),
    { seed: 4, numRuns: 2000 },
  );
});

test('agrees with a model that marks each instant, and unmarks them at a time-out', () => {
  function model({ signals, end }) {
    const marks = Array(end).fill(false);
    let state = 'new';
    let lastSignal = 0;
    for (let time = 0; time < end + 1; time++) {
      for (const [, kind] of signals.filter(([when]) => when === time)) {
        if (state === 'new' && kind !== 'inactive' && time <= RULES.timeIn) marks.fill(true, 0, time);
        [state, lastSignal] = [kind, time];
      }
      if (time === end) break;
      if (state === 'active' && time - lastSignal === RULES.timeOut) {
        marks.fill(false, lastSignal, time);
        state = 'inactive';
      }
      marks[time] = state === 'active' || state === 'persistent';
    }
    return marks.filter(Boolean).length;
  }
  fc.assert(
    fc.property(
      histories(fc.nat(90)),
      (history) => play(history.signals, history.end).activeMs === model(history),
    ),
    { seed: 4, numRuns: 2000 },
  );
});
