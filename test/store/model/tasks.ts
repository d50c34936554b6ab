// Three tiny tasks, and the mistakes that a user can make in each. A task gives:
// - files(mistakes): its code and input;
// - faults: for each kind of step, the mistakes that it can bring in;
// - answer(flaws): an answer file. Fewer flaws make a better answer, and null an invalid one;
// - costs(text): each test's cost by the true rules and input, or Infinity. It uses no code of the product;
// - steps: a budget that leaves room for the next run to gain.
import { inNode } from '../../support/own-tasks.js';
import { isWindows } from '../../support/tools.js';
import { timeTaken } from '../../tasks/katamari/naive.js';

// In both tasks of the user's own, the input is a number and the answer should be near it. A search starts
// half-way there and moves by 1000 at most, so it never catches up with an answer that is handed in.
const TARGET = 1_000_000_000;
const START = TARGET / 2;
const TARGET_INPUTS = { whole: `${TARGET}\n`, unreadable: '', readable: String(TARGET).slice(0, -3) };

const NEAR_THE_TARGET = {
  output: 'outputs/own/a.out',
  answer: ([flaws]) => (flaws === null ? 'nonsense\n' : `${TARGET - 1_234_567 * (flaws + 1)}\n`),
  costs: (text) => [/^\d+\s*$/.test(text) ? Math.abs(TARGET - Number(text)) : Infinity],
};

const FLIPS = [{ goal: 'maximize' }];
const CUTS = [{ input: 'unreadable' }, { input: 'readable' }];

const JUDGES = {
  right: 'return Math.abs(target - at);',
  wrong: 'return 1 + (Math.abs(target - at) % 1000);',
  throwing: "throw new Error('a bug');",
  rejecting: "throw new InvalidAnswer('wrong', 'a bug');",
};
const WRITERS = { right: 'String(at)', wrong: 'String(at).slice(0, -1)', garbage: "'[object Object]'" };

const moduleSource = (goal, judge, writer) => `
import { defineTask, InvalidAnswer } from 'ratchet-opt';

function judge(target, { at }) { ${JUDGES[judge]} }

export default defineTask({
  goal: '${goal}',
  readInput: (reader) => reader.integer('the target', 0, 1e10),
  readAnswer: (_, reader) => ({ at: reader.integer('the answer', 0, 1e10) }),
  writeAnswer: (_, { at }) => ${WRITERS[writer]} + '\\n',
  judge,
  firstAnswer: () => ({ at: ${START} }),
  moves(target, answer, random) {
    let at;
    const delta = () => {
      at = answer.at + random.below(2001) - 1000;
      return judge(target, { at }) - judge(target, answer);
    };
    return { shift: { delta, apply: () => (answer.at = at) } };
  },
});
`;

export const MODULE = {
  ...NEAR_THE_TARGET,
  name: 'a task.ts',
  steps: 200,
  faults: {
    'flip the goal': FLIPS,
    'break the judge': [{ judge: 'wrong' }, { judge: 'throwing' }, { judge: 'rejecting' }],
    'break the writer': [{ writer: 'wrong' }, { writer: 'garbage' }],
    'cut the input': CUTS,
  },
  files: ({ goal = 'minimize', judge = 'right', writer = 'right', input = 'whole' }) => ({
    'tasks/own/task.ts': moduleSource(goal, judge, writer),
    'inputs/own/a.in': TARGET_INPUTS[input],
  }),
};

const checkerSource = (points) => `
const [target, at] = [read(args[0]), read(args[1])];
if (target === '') process.exit(3);
if (!/^\\d+$/.test(at)) process.exit(2);
const distance = Math.abs(target - at);
points(${points});
`;
const CHECKERS = {
  right: checkerSource('distance'),
  wrong: checkerSource('1 + distance % 1000'),
  // On Windows, a killed process exits with 1, which would be a verdict. This code is an access violation's.
  crashing: isWindows ? 'process.exit(0xc0000005)' : "process.kill(process.pid, 'SIGKILL')",
  rejecting: 'process.exit(1)',
};
/** It follows the goal, so that a run gains whichever way the goal points. */
const solverSource = (goal) =>
  `console.log(String(Number(read(args[0]) || ${START}) ${goal === 'minimize' ? '+' : '-'} (1 + args[1] % 1000)))`;

export const PROGRAM = {
  ...NEAR_THE_TARGET,
  name: 'a solver and a checker',
  steps: 200,
  faults: {
    'flip the goal': FLIPS,
    'break the checker': [{ checker: 'wrong' }, { checker: 'crashing' }, { checker: 'rejecting' }],
    'cut the input': CUTS,
  },
  files: ({ goal = 'minimize', checker = 'right', input = 'whole' }) => ({
    ...inNode({
      goal,
      solver: solverSource(goal),
      arguments: ['{best}', '{seed}'],
      checker: CHECKERS[checker],
    }),
    'inputs/own/a.in': TARGET_INPUTS[input],
  }),
};

/** Objects on a grid, in the order of the best route: along one row and back along the next. */
function grid(columns, rows) {
  return Array.from({ length: columns * rows }, (_, index) => {
    const [row, along] = [Math.floor(index / columns), index % columns];
    return { x: 100 * (row % 2 === 0 ? along : columns - 1 - along), y: 100 * row };
  });
}

/** The best route begins with these. Flaws among them cost less than what a short run leaves to gain. */
const CLOSE_TOGETHER = Array.from({ length: 20 }, (_, x) => ({ x, y: 0 }));

/** The input lists the objects in another order than the route, or the first answer would be the best. */
function ballTest(columns, rows) {
  const stops = [...CLOSE_TOGETHER, ...grid(columns, rows).slice(1)];
  const bestRoute = stops.map((_, index) => (index * 37) % stops.length);
  return { bestRoute, items: stops.map((_, id) => stops[bestRoute.indexOf(id)]) };
}

const BALL_TESTS = [ballTest(12, 10), ballTest(10, 11), ballTest(9, 13)];

/** Each test ends with an object that is too heavy to take. */
const ballText = ({ items }) =>
  `${items.length + 1} 10\n${items.map(({ x, y }) => `${x} ${y} 1\n`).join('')}50 50 1000\n`;
const ballInput = `${BALL_TESTS.length}\n${BALL_TESTS.map(ballText).join('')}`;
const BALL_INPUTS = {
  whole: ballInput,
  unreadable: ballInput.slice(0, ballInput.length / 2),
  // The last object now weighs 1, so that no route of the last test is valid for both inputs.
  readable: ballInput.slice(0, -'000\n'.length),
};

/** A t_opt at hand spares each run the search for it. No route meets this one, so none counts as optimal. */
function figuresFor(input) {
  const edibleCounts = BALL_TESTS.map(({ items }) => items.length);
  if (input === 'readable') edibleCounts[edibleCounts.length - 1]++;
  return edibleCounts.map((count) => `${count} 10000\n`).join('');
}

/** A flaw is two neighbours taken in the wrong order. */
function routeText({ bestRoute }, flaws) {
  if (flaws === null) return '1\nnonsense\n';
  const route = bestRoute.map((id, at) => (at < 2 * flaws ? bestRoute[at ^ 1] : id));
  return `${route.length}\n${route.join(' ')}\n`;
}

function routeCost({ items }, count = '', list = '') {
  const route = list.trim().split(/\s+/).map(Number);
  const isWhole = Number(count) === items.length && route.length === items.length;
  return isWhole && items.every((_, id) => route.includes(id)) ? timeTaken(items, route) : Infinity;
}

export const KATAMARI = {
  name: 'several tests in one file',
  output: 'outputs/katamari/a.out',
  steps: 20,
  faults: { 'cut the input': CUTS },
  files: ({ input = 'whole' }) => ({
    'inputs/katamari/a.in': BALL_INPUTS[input],
    'inputs/katamari/a.tsp': figuresFor(input),
  }),
  answer: (flaws) => BALL_TESTS.map((test, index) => routeText(test, flaws[index])).join(''),
  costs(text) {
    const lines = text.split('\n');
    return BALL_TESTS.map((test, index) => routeCost(test, lines[2 * index], lines[2 * index + 1]));
  },
};
