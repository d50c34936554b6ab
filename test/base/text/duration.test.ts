import { expect, it } from 'vitest';
import { formatDuration, parseDuration } from '../../../src/base/text/duration.js';

it.each([
  ['90s', 90],
  ['1h30m', 5400],
  ['1h 30m', 5400],
  ['1.5h', 5400],
  ['2d', 172_800],
  ['250ms', 0.25],
  ['1m5s', 65],
])('reads %s', (text, seconds) => expect(parseDuration(text)).toBe(seconds));

it.each(['', '10', '1,5h', '1h30', '30m1h', '-5s', '0s', 'soon', '5 years'])('refuses %j', (text) => {
  expect(parseDuration(text)).toBeUndefined();
});

it.each([
  [4.24, '4.2s'],
  [59.7, '1m00s'],
  [185, '3m05s'],
  [28_799, '7h59m'],
])('writes %d s as %s', (seconds, text) => {
  expect(formatDuration(seconds)).toBe(text);
});
