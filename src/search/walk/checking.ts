import type { Budget } from '../../base/budget.js';
import { reasonOf } from '../../base/errors.js';
import { costOrNaN, type Landscape, type Move, type Moves, type UndoableMove } from '../landscape.js';
import { Rounding } from './rounding.js';
import { PresetRandom } from './sweep.js';

/** Tries of each move. A `spot` check comes before a slice, and a `thorough` one after a walk has gone wrong. */
const ROUNDS = { spot: 100, thorough: 10_000 };
const THOROUGH_SECONDS = 1;
/** A mismatch is blamed on its move only after this many comparisons, which show how large rounding may be. */
const COMPARISONS_TO_LEARN = 400;
const ADVICE = 'run with --check-moves';

class WrongMove extends Error {
  constructor(
    readonly move: string,
    description: string,
    cause?: unknown,
  ) {
    super(`the move "${move}" ${description}`, { cause });
  }
}

/** Compares moves with full evaluations of the state. */
export class MoveChecker<State> {
  /** For each move, how many of its changes were compared. */
  readonly checks: Record<string, number> = {};
  /** Whether every try that it has seen gave NaN; undefined if it has seen none. */
  isAllNaN: boolean | undefined;
  private readonly rounding: Rounding;
  private readonly random: PresetRandom;
  private mismatch: { expected: number; actual: number; fault: WrongMove } | undefined;
  private fault: WrongMove | undefined;

  constructor(
    private readonly landscape: Landscape<State>,
    private readonly budget: Budget,
    size: number,
    seed: string,
  ) {
    this.rounding = new Rounding(size);
    this.random = new PresetRandom(seed);
  }

  /** The landscape's moves, which throw when they are found wrong. */
  readonly moves: Landscape<State>['moves'] = (state, random): Moves => {
    const moves = Object.entries(this.landscape.moves(state, random));
    return Object.fromEntries(moves.map(([name, move]) => [name, this.checked(state, name, move)]));
  };

  /** Throws if a mismatch has been seen that rounding does not explain. */
  settle(): void {
    const { mismatch, rounding } = this;
    if (mismatch && !rounding.explains(mismatch.expected, mismatch.actual)) throw mismatch.fault;
  }

  /** A warning, if a few tries show a move to be wrong. It has no figures, so that it is the same in each slice. */
  spotCheck(state: State, seconds: number): string[] {
    const fault = this.probe(state, ROUNDS.spot, seconds);
    return fault ? [`the move "${fault.move}" has a wrong delta or undo: ${ADVICE} to see how`] : [];
  }

  /** Throws if a thorough check finds a wrong move. */
  blameMove(state: State, isExplained?: () => boolean): void {
    const fault = this.probe(state, ROUNDS.thorough, THOROUGH_SECONDS, isExplained);
    if (fault) throw new Error(`${fault.message}: mend it, and ${ADVICE}`, { cause: fault.cause });
  }

  /** A walk's sum of deltas missed its true cost by `drift`. Throws, unless huge terms explain that. */
  blameDrift(state: State, drift: number, moves: string[]): void {
    const isExplained = (): boolean => this.rounding.explainsDrift(drift);
    if (!isExplained()) this.blameMove(state, isExplained);
    const names = moves.map((name) => `"${name}"`).join(' or ');
    if (!isExplained()) throw new Error(`the deltas of ${names} do not add up to the objective: ${ADVICE}`);
  }

  /** Walks a copy of the state at random. It spends no steps and has its own random numbers, so no search is altered. */
  private probe(
    start: State,
    rounds: number,
    seconds: number,
    isDone?: () => boolean,
  ): WrongMove | undefined {
    if (this.fault) return this.fault;
    const { budget, random } = this;
    try {
      this.settle();
      const state = this.landscape.copy(start);
      const moves = random.shuffle(
        Object.values(this.moves(state, random)).filter(({ weight = 1 }) => weight > 0),
      );
      const endsAt = performance.now() + 1000 * seconds;
      for (let tries = 0; tries < rounds * moves.length && !budget.isStopped && !isDone?.(); tries++) {
        this.tryMove(state, moves[tries % moves.length]);
        budget.poll();
        if (performance.now() > endsAt) break;
      }
      this.settle();
    } catch (error) {
      // Any other error is left for the search to meet.
      if (error instanceof WrongMove) this.fault = error;
    }
    return this.fault;
  }

  private tryMove(state: State, move: Move | UndoableMove): void {
    if ('delta' in move) return Number.isFinite(move.delta()) ? move.apply() : undefined;
    const change = move.make();
    if (Number.isNaN(change)) return;
    const isAllowed = Number.isFinite(typeof change === 'number' ? change : costOrNaN(this.landscape, state));
    if (!isAllowed || this.random.below(2) === 0) move.undo();
  }

  private checked(state: State, name: string, move: Move | UndoableMove): Move | UndoableMove {
    const { landscape, checks, rounding } = this;
    const subject = landscape.guideOf ? 'guide' : 'objective';
    let before = 0;
    let promised = 0;
    if (!Object.hasOwn(checks, name)) checks[name] = 0;

    /** `action` names the move's function that ran last. */
    function valueAfter(action: string): number {
      try {
        return landscape.guideOf?.(state) ?? landscape.objectiveOf(state);
      } catch (error) {
        throw new WrongMove(name, `left an invalid answer after its ${action}: ${reasonOf(error)}`, error);
      }
    }
    const expectChange = (action: string, change: number, claim: string): void => {
      const [expected, actual] = [before + change, valueAfter(action)];
      rounding.see(before, actual - before);
      const { mismatch } = this;
      const isFirst = !mismatch || rounding.explains(mismatch.expected, mismatch.actual);
      if (isFirst && !rounding.explains(expected, actual)) {
        const fault = new WrongMove(name, `${claim} the ${subject} went from ${before} to ${actual}`);
        this.mismatch = { expected, actual, fault };
      }
      if (rounding.count > COMPARISONS_TO_LEARN) this.settle();
    };

    const noteTry = (change: unknown): void => {
      this.isAllNaN = (this.isAllNaN ?? true) && Number.isNaN(change);
    };

    if ('delta' in move) {
      return {
        weight: move.weight,
        delta() {
          before = valueAfter('last change');
          promised = move.delta();
          noteTry(promised);
          if (typeof promised !== 'number') throw new WrongMove(name, 'must return a number from its delta');
          if (Number.isFinite(promised)) rounding.see(before, promised);
          expectChange('delta', 0, 'changed the answer in its delta:');
          return promised;
        },
        apply() {
          move.apply();
          expectChange('apply', promised, `gave a delta of ${promised}, but`);
          checks[name]++;
        },
      };
    }
    return {
      weight: move.weight,
      make() {
        before = valueAfter('last change');
        const change = move.make();
        noteTry(change);
        if (typeof change === 'number' && Number.isFinite(change)) {
          rounding.see(before, change);
          expectChange('make', change, `returned ${change}, but`);
        }
        if (Number.isNaN(change)) expectChange('make', 0, 'changed the answer, but returned NaN:');
        else checks[name]++;
        return change;
      },
      undo() {
        move.undo();
        expectChange('undo', 0, 'did not undo its change:');
      },
    };
  }
}
