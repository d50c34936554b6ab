import type { Random } from '../base/random.js';

/** One way to change a state. */
export interface Move {
  /**
   * Chooses a change at random and remembers it, but does not make it. Returns what it would add to the
   * objective, or NaN if it cannot be made.
   */
  delta(): number;
  /** Makes the change last chosen. */
  apply(): void;
  /** How often it is tried, against other moves. 1 by default. */
  weight?: number;
  /** Its delta takes long enough that even a choice of one draw should wait if it was far uphill. */
  isSlow?: boolean;
}

/** A move whose change is easier to make and take back than to work out in advance. */
export interface UndoableMove {
  /**
   * Makes a change chosen at random. Returns what it added to the objective; NaN if it changed nothing; or nothing,
   * to have the state judged in full and the change taken back if it breaks a rule.
   */
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a function with no return must fit
  make(): number | void;
  /** Takes back the change last made. */
  undo(): void;
  /** How often it is tried, against other moves. 1 by default. */
  weight?: number;
}

/** Moves by name. */
export type Moves = Record<string, Move | UndoableMove>;

/** A kind of answer that comes with its moves, such as a permutation. */
export interface Shape<State> {
  /** A state to start from. Each restart asks for a new one. */
  first(random: Random): State;
  moves(state: State, random: Random): Moves;
}

/** What a task may fix about its search. Ratchet fits whatever is left out. */
export interface CoolingSettings {
  /** The first temperature, in units of the objective. */
  hot?: number;
  /** The last temperature. It comes with `hot`, and every cooling then falls geometrically between them. */
  cold?: number;
  /** How many coolings share the time. 1 asks for a single long one. */
  restarts?: number;
}

/** A walk's last turn. */
export interface Turn {
  tries: number;
  /** The part of the walk that it took, and that has gone by in all. */
  share: number;
  progress: number;
}

/** One walk, followed by a landscape that knows its terms. The moves price a guide, which changes on the way. */
export interface Tracking<State> {
  readonly moves: Moves;
  /** The best valid state so far, which is changed in place, and its cost: Infinity if there is none. */
  readonly best: State;
  readonly bestCost: number;
  /** The cost of the latest valid state or, if there has been none, the guide's. */
  readonly cost: number;
  /** The names of the rules that were broken when the fewest were. */
  readonly broken: string[];
  /** Says about how many tries the walk will have. */
  expect(tries: number): void;
  /** Says that any greater rise will be refused, so that a move may stop pricing once it is sure of one. */
  refuseOver(rise: number): void;
  /** Adjusts the guide. Returns its new cost without the prices of rules, unless it was left as it was. */
  steer(turn: Turn): number | undefined;
  /** Throws if what it has kept differs from a fresh count. */
  audit(): void;
}

interface Tracker<State> {
  /** The guide is not simply the objective. */
  readonly isGuided: boolean;
  /** The state may break rules. */
  start(state: State, random: Random): Tracking<State>;
}

/** States, their objective, and the moves between them. */
export interface Landscape<State> extends Shape<State> {
  /** The search lowers the cost, which is the objective times this. */
  sign: 1 | -1;
  /** An objective that cannot be beaten. */
  bound: number | undefined;
  /** Roughly how many choices a state holds. */
  sizeOf(state: State): number;
  /** Throws if the state breaks a rule. */
  objectiveOf(state: State): number;
  /** NaN if the state breaks a rule. */
  objectiveOrNaN(state: State): number;
  /** What the walk follows in place of the objective. With it, a state may break rules. */
  guideOf?: (state: State) => number;
  /** With it, walks take their moves and costs from it, and a state may break rules. */
  tracker?: Tracker<State>;
  /** The task's ready-made shape, if it has one and no terms. */
  shape?: unknown;
  copy(state: State): State;
  /** Turns a state into text, so that a later slice can resume a paused cooling. */
  write(state: State): string;
  /** Undefined if the text cannot be read back as a state that a walk may be in. */
  read(text: string): State | undefined;
  /** The time that spot checks of the moves may still take. All of a task's tests share it. */
  checkingTime?: { seconds: number };
  /** The task's own settings, in place of fitted ones. A benchmark adds `overrides` of a strategy's defaults. */
  settings: CoolingSettings & { overrides?: object };
}

/** One move's totals. */
export interface Tally {
  tried: number;
  accepted: number;
  improved: number;
  /** By how much it lowered the cost, less what it raised it by. */
  gain: number;
  /** Counted only under a limit in time. */
  seconds: number;
}

/**
 * The cost that the search lowers: the guide, or else the objective, times the sign. NaN if there is no guide and
 * the state breaks a rule.
 */
export function costOrNaN<State>(landscape: Landscape<State>, state: State): number {
  return landscape.sign * (landscape.guideOf?.(state) ?? landscape.objectiveOrNaN(state));
}

/** The objective times the sign, whatever the guide says. NaN if the state breaks a rule. */
export function judgedCostOf<State>(landscape: Landscape<State>, state: State): number {
  return landscape.sign * landscape.objectiveOrNaN(state);
}

/** Like `costOrNaN`, but throws the reason where that gives NaN. */
export function costOf<State>(landscape: Landscape<State>, state: State): number {
  return landscape.sign * (landscape.guideOf?.(state) ?? landscape.objectiveOf(state));
}

/** Whether two values differ by no more than the rounding of many additions. */
export function isNear(one: number, other: number): boolean {
  return Math.abs(one - other) <= 1e-9 * Math.max(Math.abs(one), Math.abs(other));
}
