// Each strategy exported here is a solver of every task that has moves, unless it says which models it suits.
export { annealing } from './annealing/annealing.js';
export { tabu } from './tabu.js';
