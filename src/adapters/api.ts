// What a task's module gets from `ratchet-opt`.
export { anneal, type Cooling, tolerance, type Walk } from '../search/anneal.js';
export type { Budget, Horizon, Limit } from '../base/budget.js';
export type { CoolingSettings, Move, Moves, Shape, UndoableMove } from '../search/landscape.js';
export { Population, type Species } from '../search/population.js';
export { Random } from '../base/random.js';
export { type LabelOptions, labels } from '../search/shapes/labels.js';
export { type ListOptions, lists } from '../search/shapes/lists/lists.js';
export { nearest, type Neighbours } from '../search/shapes/neighbours.js';
export { readPermutation } from '../search/shapes/order.js';
export {
  permutation,
  type PermutationDeltas,
  type PermutationOptions,
} from '../search/shapes/permutation.js';
export type { LabelDeltas } from '../search/shapes/relabelling.js';
export { subset, type SubsetDeltas, type SubsetOptions } from '../search/shapes/subset.js';
export { tour, type TourOptions } from '../search/shapes/tour.js';
export type { Parameter, Parameters, Value, Values } from '../model/parameters.js';
export { InputError, UserError } from '../base/errors.js';
export { type Line, NumberReader } from '../base/text/number-reader.js';
export type { Source } from '../base/text/source.js';
export { defineTask } from './module/define.js';
export { defineModel, type ModelProblem, type StateOf, type ViewOf } from './module/define-model.js';
export type { Edge, Groups, LabelsView, ListsView, Model, OrderView, Reader } from '../search/terms/model.js';
export type { FunctionSolver, SolveContext } from './module/function-solver.js';
export type { InputFacts, Problem, ScoreFormula } from './module/problem.js';
export type { Layer, Picture, Point } from '../model/picture.js';
export { type Assessment, type Goal, type Objective } from '../model/scoring.js';
export { type Findings, type SearchContext } from '../model/solver.js';
export { type Generator, InvalidAnswer, type TaskDefinition } from '../model/task.js';
