import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { labels } from '../../../src/search/shapes/labels.js';
import { landscapeOfModel } from '../../../src/search/terms/landscape.js';
import { Statement } from '../../../src/search/terms/statement/statement.js';

const ITEMS = 8;

/** Takes every try of a walk, and gives each kept objective to `look`, with what the judge says. */
function walk(tries, declare, look) {
  const random = new Random('drift');
  const landscape = landscapeOfModel(new Statement(1, labels(ITEMS, 3), declare), {});
  const state = landscape.first(random);
  const tracking = landscape.tracker!.start(state, random);
  const { relabel } = tracking.moves;
  for (let tried = 1; tried <= tries; tried++) {
    if (!Number.isNaN(relabel.delta())) relabel.apply();
    if (tried % 1000 > 0) continue;
    tracking.steer({ tries: 1000, share: 0, progress: 0 });
    look(tracking.cost, landscape.objectiveOf(state));
  }
}

const sizesUpTo = (largest) =>
  Array.from({ length: ITEMS }, (_, item) => largest ** (item / (ITEMS - 1)) / 7);

it('keeps terms on totals of fractions true to the last bit', () => {
  const sizes = sizesUpTo(1e6);
  function declare(label, model) {
    const load = model.sum(label, (item) => sizes[item]);
    model.add('roots', 3, (one) => Math.sqrt(load(one)));
  }
  walk(100_000, declare, (kept, fresh) => expect(kept).toBe(fresh));
});

it('leaves nothing in an emptied group, however far apart the sizes are', () => {
  const sizes = sizesUpTo(1e30);
  const declare = (label, model) =>
    model.addCount(
      'in use',
      3,
      model.sum(label, (item) => sizes[item]),
    );
  walk(100_000, declare, (kept, fresh) => expect(kept).toBe(fresh));
});

it('keeps a table of fractions within rounding', () => {
  const edges = sizesUpTo(1e3).map((weight, from) => ({ from, to: (from + 1) % ITEMS, weight }));
  const declare = (label, model) =>
    model.add('pairs', label.pairs(edges), (one, other) => (one === other ? 0.7 : 0.1));
  walk(300_000, declare, (kept, fresh) => expect(Math.abs(kept - fresh)).toBeLessThan(1e-11));
});
