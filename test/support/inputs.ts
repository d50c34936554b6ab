import { assembly } from '../../src/tasks/assembly/index.js';
import { katamari } from '../../src/tasks/katamari/index.js';
import { firstTOpt } from '../../src/tasks/katamari/t-opt.js';
import { sample } from './sandbox.js';
import { generate, source } from './tasks.js';

/** Solved and proved at the first look. */
export const EXAMPLES = {
  'inputs/katamari/example.in': sample('katamari/example.in'),
  'inputs/assembly/example.in': sample('assembly/example.in'),
};

const ball = generate(katamari, { tests: 2, objects: 120 });
const figuresOf = (instance) => `${instance.edible.length}\n${firstTOpt(instance).time}\n`;

/** Never proved optimal, so a run on them goes on until it is stopped. */
export const ESTIMATED_BALL = { 'inputs/katamari/ball.in': ball };
/** With a t_opt at hand, a short run costs half as much. */
export const BALL = {
  ...ESTIMATED_BALL,
  'inputs/katamari/ball.tsp': katamari.readInput(source(ball)).map(figuresOf).join(''),
};
export const MATRIX = {
  'inputs/assembly/matrix.in': generate(assembly, { rows: 80, columns: 4, largest: 1e8 }),
};

/** A route through the first test of the statement's example, for each thing that can become of one. */
export const ROUTES = { best: '3\n0 1 2\n', tooBig: '3\n2 1 0\n', second: '1\n1\n' };

/** A statement's example for each task, by its path in inputs/. */
export const EXAMPLE_NAMES = [
  'katamari/example',
  'assembly/example',
  'track/example1',
  'festival/example',
  'jobs/example',
  'sales/example',
];
