import { sumBy } from '../../../base/collections.js';
import { reasonOf } from '../../../base/errors.js';
import type { Random } from '../../../base/random.js';
import type { Move, Moves, Tracking, Turn, UndoableMove } from '../../landscape.js';
import { NO_MOVE, orNone } from '../../shapes/changes.js';
import type { Numbers } from '../../shapes/order.js';
import type { Evaluator } from '../incremental/evaluator.js';
import { LabelPart } from '../parts/label-part.js';
import { ListCells } from '../parts/list-cells.js';
import { MODEL_SETTINGS } from '../settings.js';
import { checkShapes } from '../statement/judge.js';
import { LabelSearch } from './label-search.js';
import { ListSearch } from './list-search.js';
import { OrderSearch } from './order-search.js';
import { followed, type Follower } from './own-moves.js';
import type { PartSearch } from './part-search.js';
import { Prices } from './prices.js';

/** The deltas of a task's own move may miss the terms' by this share of the objective. */
const MOST_DRIFT = 1e-6;

function searchOf(evaluator: Evaluator, index: number, answer: unknown, random: Random): PartSearch {
  const part = evaluator.statement.parts[index];
  if (part instanceof LabelPart) return new LabelSearch(evaluator, part, answer as Numbers, random);
  const cells = evaluator.parts[index];
  if (!(cells instanceof ListCells)) throw new Error('a part is either labels or lists');
  const { shape } = cells.part;
  return shape.kind === 'lists'
    ? new ListSearch(evaluator, cells, shape, random)
    : new OrderSearch(evaluator, cells, shape, random);
}

/** One walk over a model: its moves, its best valid answer, and the prices and guides that it follows. */
export class ModelWalk<State> implements Tracking<State>, Follower {
  moves: Moves;
  bestCost = Infinity;
  broken: string[] = [];
  private fewestBroken = Infinity;
  /** What fitting the guides has added to them. It is left out of the cost, or it would pass for an effect of cooling. */
  private refitted = 0;
  private lastValidCost = Infinity;
  private readonly searches: PartSearch[];
  private readonly answers: Numbers[];
  private readonly copies: unknown[];
  private readonly prices: Prices;
  /** How many terms the guides go through when they are fitted. */
  private readonly fittedTerms: number;
  /** Since the prices and guides were last adjusted. */
  private tries = 0;
  private share = 0;
  /** The task's own move that has changed the answer unseen, and what it says that it added. */
  private claimant: string | undefined;
  private claimed = 0;
  /** The sum of its claims' sizes, with which rounding grows. */
  private claimedSize = 0;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly state: State,
    /** At first, a copy of `state`. */
    readonly best: State,
    random: Random,
    ownMoves: Moves,
  ) {
    const { statement, objectives } = evaluator;
    this.copies = statement.split(this.best);
    this.answers = statement.split(state) as Numbers[];
    this.searches = this.answers.map((own, index) => searchOf(evaluator, index, own, random));
    const moves = Object.fromEntries(this.searches.flatMap((search, index) => this.movesOf(search, index)));
    for (const objective of objectives) objective.refit?.(0);
    this.fittedTerms = sumBy(objectives, (one) => (one.refit ? one.family.size : 0));
    this.prices = new Prices(
      evaluator,
      Object.values(moves).filter((move) => 'delta' in move),
    );
    const own = Object.entries(ownMoves).map(([name, move]) => [name, followed(name, move, this)] as const);
    this.moves = orNone({ ...moves, ...Object.fromEntries(own) });
    this.noteIfValid();
    this.noteBroken();
  }

  get cost(): number {
    return this.lastValidCost < Infinity
      ? this.lastValidCost
      : this.evaluator.guide() + this.evaluator.penalty;
  }

  /** Replaces its moves by one large one, which crosses barriers without breaking rules. */
  withOnly(name: string, moveOn: (searches: PartSearch[]) => UndoableMove): this {
    this.moves = { [name]: this.noting(moveOn(this.searches)) };
    this.prices.harden();
    return this;
  }

  expect(tries: number): void {
    const size = sumBy(this.evaluator.statement.parts, (part) => part.size);
    // What is lost in mending a rule at random takes many tries to win back.
    if (this.evaluator.isValid && tries < MODEL_SETTINGS.triesToBreakRules * size) this.prices.harden();
  }

  refuseOver(rise: number): void {
    this.evaluator.ceiling = rise;
  }

  steer({ tries, share, progress }: Turn): number | undefined {
    const { evaluator, prices } = this;
    if (this.claimant !== undefined) this.checkClaim(this.claimant);
    for (const pairs of evaluator.pairs) pairs.maintain();
    this.tries += tries;
    this.share += share;
    // Adjusting must not take longer than walking.
    if (this.tries < prices.work + this.fittedTerms) return undefined;
    this.noteBroken();
    prices.adjust(this.share);
    this.refitted -= evaluator.guide();
    for (const objective of evaluator.objectives) objective.refit?.(progress);
    const guide = evaluator.guide();
    this.refitted += guide;
    this.tries = this.share = 0;
    return guide - this.refitted;
  }

  audit(): void {
    this.evaluator.audit();
  }

  claim(name: string, change: number): void {
    this.claimant = name;
    this.claimed += change;
    this.claimedSize += Math.abs(change);
  }

  catchUp(name: string): number {
    const { evaluator, searches, answers } = this;
    const { parts } = evaluator.statement;
    this.checkAnswer(name);
    // A move may give its delta for only some changes. Those have been counted already, and can no longer be checked.
    let rise = -evaluator.sign * this.claimed;
    this.claimant = undefined;
    this.claimed = this.claimedSize = 0;
    for (const pairs of evaluator.pairs) rise += pairs.follow(answers[parts.indexOf(pairs.table.part)]);
    for (const search of searches) search.refresh();
    rise += evaluator.commit();
    this.noteIfValid();
    return evaluator.sign * rise;
  }

  private checkAnswer(name: string): void {
    const { statement } = this.evaluator;
    try {
      if (statement.split(this.state).some((own, index) => own !== this.answers[index]))
        throw new Error('it must change each part in place, and not replace it');
      checkShapes(statement, this.state);
    } catch (error) {
      throw new Error(`the move "${name}" spoilt the answer: ${reasonOf(error)}`, { cause: error });
    }
  }

  private checkClaim(name: string): void {
    const { evaluator, claimed, claimedSize } = this;
    const before = evaluator.objective;
    this.catchUp(name);
    const after = evaluator.objective;
    // Fractions that cancel leave an objective near 0, but not their rounding.
    const scale = Math.max(Math.abs(before), Math.abs(after), claimedSize, 1);
    if (Math.abs(after - before - claimed) > MOST_DRIFT * scale)
      throw new Error(
        `the deltas of the move "${name}" add up to ${claimed}, but the objective went from ${before} to ${after}`,
      );
  }

  private movesOf(search: PartSearch, index: number): [string, Moves[string]][] {
    const { name: part } = this.evaluator.statement.parts[index];
    // Where a try evaluates nodes, skipping a hopeless one saves more than the skipping costs.
    const isSlow = this.evaluator.layers.length > 0;
    const committing = (move: Move): Move => ({
      ...move,
      isSlow,
      apply: () => {
        search.commit();
        move.apply();
        this.noteIfValid();
      },
    });
    return Object.entries(search.moves)
      .filter(([name]) => name !== NO_MOVE)
      .map(([name, move]) => [
        part === undefined ? name : `${part}.${name}`,
        'delta' in move ? committing(move) : this.noting(move),
      ]);
  }

  /** For a move that commits its own changes. */
  private noting(move: UndoableMove): UndoableMove {
    return {
      make: () => {
        const change = move.make();
        this.noteIfValid();
        return change;
      },
      undo: () => {
        move.undo();
        this.noteIfValid();
      },
    };
  }

  private noteBroken(): void {
    const { rules } = this.evaluator;
    const count = sumBy(rules, ({ broken }) => broken.size);
    if (count >= this.fewestBroken) return;
    this.fewestBroken = count;
    this.broken = rules.flatMap(({ broken, family }) => (broken.size > 0 ? [family.name] : []));
  }

  private noteIfValid(): void {
    const { evaluator, searches } = this;
    if (!evaluator.isValid) return;
    const cost = (this.lastValidCost = evaluator.sign * evaluator.objective);
    if (cost >= this.bestCost) return;
    this.bestCost = cost;
    for (let at = 0; at < searches.length; at++) searches[at].copyTo(this.copies[at] as never);
  }
}
