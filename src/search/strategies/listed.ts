// Each strategy exported here is a solver of every task that has moves.
export { annealing } from './annealing/annealing.js';
