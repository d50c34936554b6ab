import { perInstance } from '../../../base/per-instance.js';
import type { Family, TermFamily, TotalFamily } from '../../terms/statement/families.js';
import type { Statement } from '../../terms/statement/statement.js';

/** A rule that the fixed amounts of each list's items add up to at most a limit, as loads do on a vehicle. */
export interface Limit {
  rule: TermFamily;
  total: TotalFamily;
  /** By item. */
  amounts: Float64Array;
  /** By list. */
  most: Float64Array;
}

/** Undefined unless they are whole numbers from 0, whose sums are exact, and rest on neither the list nor the answer. */
function amountsOf({ size, results, amountOf: valueOf }: TotalFamily): Float64Array | undefined {
  function amountOf(item: number): number {
    const amount = Number(valueOf(item, 0));
    for (let list = 1; list < results.size; list++) if (Number(valueOf(item, list)) !== amount) return NaN;
    return amount;
  }
  try {
    const amounts = new Float64Array(size).map((_, item) => amountOf(item));
    return amounts.every((one) => one >= 0 && Number.isSafeInteger(one) && one * size < 2 ** 53)
      ? amounts
      : undefined;
  } catch {
    // It reads the answer, which only a running term may do.
    return undefined;
  }
}

function limitOf(rule: Family, { families, parts }: Statement): Limit | undefined {
  if (rule.kind !== 'rule' || rule.side !== 1 || !rule.limits) return undefined;
  const total = families.find((one) => one.kind === 'total' && one.reader === rule.term) as
    TotalFamily | undefined;
  const isByList = total?.direction === 0 && total.groupedBy === parts[0] && rule.size === total.results.size;
  const amounts = isByList ? amountsOf(total) : undefined;
  return total && amounts && { rule, total, amounts, most: rule.limits.map(Math.floor) };
}

/** Of a model whose answer is one `lists`. */
export const limitsOf = perInstance((statement: Statement): Limit[] =>
  statement.families.flatMap((family) => limitOf(family, statement) ?? []),
);
