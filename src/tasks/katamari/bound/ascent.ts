import type { Budget } from '../../../base/budget.js';
import { clusterSteps, type Step } from './cluster-steps.js';
import { PointCells } from './point-cells.js';
import { SpanningTree } from './spanning-tree.js';

/** Building the k-d tree and the clusters, in steps of search. */
const SET_UP_STEPS_PER_POINT = 10;
/** As a share of a cluster's isolation. A larger one gets further in few rounds, and overshoots more. */
const FIRST_STEP_SIZE = 0.3;
/** The last step size is this over the ascent's work for each point, since only a long ascent gains from tiny ones. */
const LAST_STEP_SCALE = 0.3;

/** An unfinished ascent, as plain JSON. */
export interface PausedAscent {
  /** The share of its steps that it has spent. */
  progress: number;
  /** Single-precision floats in base 64. Any penalties give a true bound, so rounding is safe. */
  penalties: string;
}

/**
 * Held and Karp's lower bound on the length of a path from the origin through all points. A path is a spanning
 * tree whose degrees are known. So, for any node penalties, the minimum tree's cost less the penalties that a path
 * pays is a bound, and subgradient ascent on the penalties raises it.
 */
export class Ascent {
  /** The greatest bound that this object has proved. */
  bound = 0;
  private progress: number;
  private readonly totalSteps: number;
  private readonly cells: PointCells;
  private readonly origin: number;
  private readonly penalties: Float64Array;
  /** The subgradient: a point's degree in the tree, less its degree in a path. */
  private readonly surplus: Int32Array;
  private readonly tree: SpanningTree;
  private step?: Step;

  /**
   * The points have whole coordinates, and one is (0, 0). Repeated points count once, which leaves the shortest
   * path as it is. The step size shrinks so that the ascent ends after the steps that `stepsFor` gives,
   * counted over all its pauses.
   */
  constructor(
    { x, y }: { x: Float64Array; y: Float64Array },
    stepsFor: (distinctPoints: number) => number,
    private readonly paused?: PausedAscent,
  ) {
    const cells = (this.cells = new PointCells(x, y));
    this.totalSteps = stepsFor(cells.pointCount);
    this.origin = cells.x.findIndex((_, point) => cells.x[point] === 0 && cells.y[point] === 0);
    this.penalties = new Float64Array(cells.pointCount);
    this.surplus = new Int32Array(cells.pointCount);
    this.tree = new SpanningTree(cells, this.penalties);
    this.progress = cells.pointCount === 1 ? 1 : (paused?.progress ?? 0);
  }

  get isDone(): boolean {
    return this.progress >= 1;
  }

  /** Finds one tree and moves the penalties, unless the budget ends first. */
  runRound(budget: Budget): void {
    const stepsBefore = budget.steps;
    const hasTree = this.tree.find(budget);
    // Unfinished trees count too, so that a test whose trees outlast its slices does not try for ever.
    this.progress += (budget.steps - stepsBefore) / this.totalSteps;
    if (!hasTree) return;
    this.bound = Math.max(this.bound, this.measureTree());
    if (this.surplus.every((extra) => extra === 0)) this.progress = 1;
    if (!this.step) {
      // The first tree has no penalties yet, so it gives the clusters.
      this.step = clusterSteps(this.cells, this.tree);
      budget.spend(SET_UP_STEPS_PER_POINT * this.cells.pointCount);
      if (this.paused) return this.load(this.paused);
    }
    this.step(this.penalties, this.surplus, this.stepSize);
  }

  /** What a later ascent needs to go on from here. Nothing once it is done. */
  pause(): PausedAscent | undefined {
    if (this.isDone) return undefined;
    const { progress, paused } = this;
    // Until the first tree is found, the old penalties are not loaded.
    if (!this.step) return { progress, penalties: paused?.penalties ?? '' };
    return { progress, penalties: Buffer.from(new Float32Array(this.penalties).buffer).toString('base64') };
  }

  /** Falls slowly at first, since large steps do most of the work. */
  private get stepSize(): number {
    const last = (LAST_STEP_SCALE * this.cells.pointCount) / this.totalSteps;
    return FIRST_STEP_SIZE * (last / FIRST_STEP_SIZE) ** (this.progress ** 1.5);
  }

  private load({ penalties }: PausedAscent): void {
    const floats = new Float32Array(this.penalties.length);
    Buffer.from(floats.buffer).write(penalties, 'base64');
    this.penalties.set(floats);
  }

  /** Sets the surpluses by the last tree, and returns its bound. */
  private measureTree(): number {
    const { cells, origin, penalties, surplus } = this;
    const { from, to } = this.tree;
    surplus.fill(-2)[origin] = -1;
    let bound = 0;
    for (let edge = 0; edge < from.length; edge++) {
      bound += cells.distance(from[edge], to[edge]);
      surplus[from[edge]]++;
      surplus[to[edge]]++;
    }
    // A path's last point has one edge fewer. It is unknown, so take the one that gives the least bound.
    let last = origin === 0 ? 1 : 0;
    for (let point = 0; point < penalties.length; point++) {
      bound += surplus[point] * penalties[point];
      if (point !== origin && penalties[point] < penalties[last]) last = point;
    }
    surplus[last]++;
    return bound + penalties[last];
  }
}
