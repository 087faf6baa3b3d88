import { setImmediate } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { TimeSlices } from '../../src/store/time-slices.js';
import { timingOf } from '../../src/store/timing.js';

test('the reads of one turn of the event loop share a budget, and the next turn has a new one', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const slices = new TimeSlices(timingOf({ sliceMilliseconds: 10 }));
  const useAll = () =>
    slices.run((milliseconds) => {
      now += milliseconds;
      return milliseconds;
    });
  const granted = Array.from({ length: 12 }, useAll);
  clock.mockRestore();
  expect(granted).toEqual([...Array(10).fill(10), 0, 0]);
  await setImmediate();
  expect(useAll()).toBe(10);
});

test('one stall of the machine does not spend the budget', () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const slices = new TimeSlices(timingOf({ sliceMilliseconds: 10 }));
  slices.run(() => (now += 500));
  clock.mockRestore();
  expect(slices.run((milliseconds) => milliseconds)).toBe(10);
});
