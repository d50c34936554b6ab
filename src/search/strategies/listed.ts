// Each strategy exported here is a solver of every task that has moves, unless it says which tests it suits.
export { annealing } from './annealing/annealing.js';
export { tabu } from './tabu/tabu.js';
export { ruin } from './ruin/ruin.js';
export { breed } from './breed.js';
export { merge } from './merge/merge.js';
export { cover } from './cover/cover.js';
