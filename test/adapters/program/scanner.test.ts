import { expect, it } from 'vitest';
import { Scanner } from '../../../src/adapters/program/checker/scanner.js';

it.each(['^\\d+$', '(?<=x)\\d+', '9\\n\\d+'])('finds in pieces what %s finds in the whole text', (source) => {
  const text = Array.from({ length: 100_000 }, (_, i) => (i % 3 ? `x${i}` : `${i}`)).join('\n');
  for (const size of [997, 65_536, 300_001]) {
    const found = [];
    const scanner = new Scanner(source, ([match]) => found.push(match));
    for (let at = 0; at < text.length; at += size) scanner.write(text.slice(at, at + size));
    scanner.end();
    expect(found.join()).toBe(text.match(new RegExp(source, 'gm')).join());
  }
});
