import * as fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { anneal, tolerance } from '../../src/search/anneal.js';
import { Population } from '../../src/search/population.js';

const draw = (count, next) => Array.from({ length: count }, next);

describe('Random', () => {
  it('repeats for one seed and differs for another', () => {
    const [first, again, other] = ['a', 'a', 'b']
      .map((seed) => new Random(seed))
      .map((random) => draw(5, () => random.bits()));
    expect(first).toEqual(again);
    expect(first).not.toEqual(other);
  });

  it('differs for seeds that seedrandom alone takes for one', () => {
    const long = 'ab'.repeat(128);
    const seeds = ['', '\0', '1', '11', '111', 'ab', 'abab', 'a', '\u0161', '\ud800', '\ud801'];
    seeds.push(long, `${long}a`, long.slice(0, -1), `${long.slice(0, -1)}c`);
    expect(new Set(seeds.map((seed) => new Random(seed).bits())).size).toBe(seeds.length);
  });

  it.each(['', '1', '121', 'é', '["11","katamari","K1",1,0]', '1'.padEnd(128, '0')])(
    "keeps seedrandom's state for the seed %j",
    (seed) => expect([...new Random(seed).state]).toEqual(draw(4, seedrandom(seed).int32)),
  );

  it('is xoshiro128**, by its published first outputs from the state 1, 2, 3, 4', () => {
    const random = new Random('');
    random.state.set([1, 2, 3, 4]);
    expect(draw(5, () => random.bits() >>> 0)).toEqual([11520, 0, 5927040, 70819200, 2031721883]);
  });

  it('shuffles into every order about equally often', () => {
    const random = new Random('shuffle');
    const orders = draw(6000, () => random.shuffle([1, 2, 3]).join());
    const counts = [...new Set(orders)].map((order) => orders.filter((other) => other === order).length);
    expect(counts).toHaveLength(6);
    for (const count of counts) expect(Math.abs(count - 1000)).toBeLessThan(120);
  });
});

describe('Budget', () => {
  it('gives a share of what is left', () => {
    const whole = Budget.of({ steps: 1000 });
    whole.spend(200);
    const half = whole.share(0.5);
    half.spend(100);
    expect(half.progress).toBeCloseTo(0.25);
    half.spend(300);
    expect([half.isSpent, whole.progress]).toEqual([true, 0.6]);
  });

  it('paces a part by its parent when that ends first', () => {
    const part = Budget.of({ steps: 100 }).atMost(1e9);
    part.spend(50);
    expect(part.progress).toBe(0.5);
  });

  it('ends in all its parts when told to stop', () => {
    const whole = Budget.of({ seconds: 1000 }, () => true);
    whole.share(0.5).spend(1);
    expect(whole.isSpent).toBe(true);
  });
});

describe('annealing', () => {
  it('cools geometrically over its budget', () => {
    const temperatures = [];
    anneal(
      { sweep: (temperature) => temperatures.push(temperature) && 1 },
      { hot: 16, cold: 1 },
      Budget.of({ steps: 4 }),
    );
    expect(temperatures).toEqual([16, 8, 4, 2]);
  });

  it.each([0.1, 1, 3])('accepts a rise of %d temperatures as often as the Metropolis rule does', (rise) => {
    const random = new Random('metropolis');
    const accepted = draw(50_000, () => tolerance(random.bits())).filter((allowed) => allowed >= rise);
    expect(accepted.length / 50_000).toBeCloseTo(Math.exp(-rise), 2);
  });
});

describe('Population', () => {
  it('keeps the best, in order, apart and within its capacity', async () => {
    const species = {
      costOf: (m) => m.cost,
      copy: (m) => ({ ...m }),
      isNear: (a, b, spacing) => Math.abs(a.at - b.at) <= spacing,
    };
    const candidates = fc.array(fc.record({ cost: fc.nat(50), at: fc.nat(50) }), {
      minLength: 1,
      size: 'medium',
    });
    await fc.assert(
      fc.property(candidates, (offered) => {
        const population = Object.assign(new Population(species, 5), { spacing: 3 });
        for (const candidate of offered) population.admit(candidate);
        const { members } = population;
        expect(members.length).toBeLessThanOrEqual(5);
        expect(members[0].cost).toBe(Math.min(...offered.map(({ cost }) => cost)));
        expect(members).toEqual(members.toSorted((a, b) => a.cost - b.cost));
        for (const member of members)
          expect(members.filter((other) => species.isNear(member, other, 3))).toEqual([member]);
      }),
    );
  });
});
