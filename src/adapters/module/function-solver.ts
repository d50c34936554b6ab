import { reasonOf } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
import type { Parameters, Values } from '../../model/parameters.js';
import { isBetter } from '../../model/scoring.js';
import {
  type Findings,
  secondsOf,
  type Solver,
  type SolverContext,
  STEPS_PER_SECOND,
} from '../../model/solver.js';
import { InvalidAnswer, type TaskDefinition } from '../../model/task.js';
import { checkParameters } from '../check-parameters.js';

/** What a function is given beside the input. */
export interface SolveContext<Answer, Settings = Values, Tables = unknown> {
  /** The test's best answer so far, from any solver. It is the function's own copy. */
  best: Answer | undefined;
  /** How long it may take. */
  seconds: number;
  random: Random;
  parameters: Settings;
  /** What the task's `prepare` makes. */
  readonly tables: Tables;
  /** False once the time is up or the run ends. Under `--steps`, each call counts as a thousand steps. */
  hasTime(this: void): boolean;
  /** Hands in an answer on the way. It is judged at once, so the function may go on changing it. */
  offer(this: void, answer: Answer): void;
  /** Vouches that no answer beats the best that this call offers or returns. The test is then searched no more. */
  declareOptimal(this: void): void;
}

/** A solver that is a function. */
export interface FunctionSolver<Input, Answer, Tables = unknown> {
  /** Returns its answer, or nothing if it has none for this input or has offered it already. */
  solve(
    input: Input,
    context: SolveContext<Answer, Values, Tables>,
    // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a function with no return must fit
  ): Answer | void | Promise<Answer | void>;
  /** The inputs that it is for, by name or by their structure. */
  inputs?: readonly string[] | ((input: Input) => boolean);
  /** It gives the same answer each time. */
  once?: boolean;
  parameters?: Parameters;
}

/** Each is a function, or a function with its settings. */
export type FunctionSolvers<Input, Answer, Tables> = Record<
  string,
  FunctionSolver<Input, Answer, Tables> | FunctionSolver<Input, Answer, Tables>['solve']
>;

/** What a function solver needs of its task. */
interface Rules<Instance, Answer, Tables> extends Pick<
  TaskDefinition<Instance, Answer>,
  'goal' | 'readAnswer' | 'writeAnswer'
> {
  judge(instance: Instance, answer: Answer): number;
  tablesOf(instance: Instance): Tables;
  roundTripWarnings(instance: Instance, text: string, objective: number): string[];
}

/** What a call of `hasTime` counts as, under a limit in steps. */
const STEPS_PER_CALL = 1000;
const SETTINGS = ['solve', 'inputs', 'once', 'parameters'];

function checkSettings(name: string, given: unknown): void {
  const { solve, inputs, parameters } = (given ?? {}) as Record<string, unknown>;
  const owner = `the solver "${name}"`;
  if (typeof solve !== 'function') throw new Error(`${owner} must be a function, or have one named solve`);
  const unknown = Object.keys(given ?? {}).find((key) => !SETTINGS.includes(key));
  if (unknown !== undefined) throw new Error(`${owner} may have ${SETTINGS.join(', ')}, but no "${unknown}"`);
  if (inputs !== undefined && typeof inputs !== 'function' && !Array.isArray(inputs))
    throw new Error(`the inputs of ${owner} must be a list of names, or a function of the input`);
  checkParameters(owner, parameters);
}

async function runFunction<Input, Answer, Tables, Instance extends { input: Input }>(
  solver: FunctionSolver<Input, Answer, Tables>,
  rules: Rules<Instance, Answer, Tables>,
  instance: Instance,
  { best, limit, budget, random, parameters = {}, offer }: SolverContext,
): Promise<Findings<null>> {
  let ownBest: { objective: number; text: string } | undefined;
  let firstOffer: typeof ownBest;
  const claim = { isOptimal: false };
  function offerIfBetter(answer: Answer): void {
    const objective = rules.judge(instance, answer);
    if (!ownBest || isBetter(rules.goal, objective, ownBest.objective)) {
      const text = rules.writeAnswer(instance, answer);
      ownBest = { objective, text };
      firstOffer ??= ownBest;
      offer(() => text);
    }
    budget.poll();
  }

  const seconds = secondsOf(limit);
  // Notes which of these the function reads.
  const used: { best?: Answer; random?: Random } = {};
  const context = {
    get best(): Answer | undefined {
      return best === null
        ? undefined
        : (used.best ??= rules.readAnswer(instance, { name: 'the best answer', text: best }));
    },
    get random(): Random {
      return (used.random = random);
    },
    seconds,
    parameters,
    tables: rules.tablesOf(instance),
    hasTime(): boolean {
      budget.spend('steps' in limit ? STEPS_PER_CALL : 0);
      return !budget.isSpent;
    },
    offer: offerIfBetter,
    declareOptimal: () => void (claim.isOptimal = true),
  };
  let trouble: string | undefined;
  budget.endSetUp();
  budget.poll();
  try {
    const answer = await solver.solve(instance.input, context);
    if (answer !== undefined) offerIfBetter(answer);
  } catch (error) {
    const reason = error instanceof InvalidAnswer ? `it gave an invalid answer: ${error.message}` : undefined;
    // If the function has offered an answer, keep that and only report the error.
    if (!ownBest) throw reason === undefined ? error : new InvalidAnswer('invalid', reason);
    trouble = reason ?? `the function threw: ${reasonOf(error)}`;
  }
  const isOutOfTime = !ownBest && budget.isSpent;
  budget.poll();
  const steps = 'steps' in limit ? limit.steps : Math.ceil(budget.spent.seconds * STEPS_PER_SECOND);
  budget.spend(Math.max(steps - budget.steps, 0));
  const uses = { seed: 'random' in used, best: 'best' in used };
  const warnings = [...new Set([firstOffer, ownBest])].flatMap((one) =>
    one ? rules.roundTripWarnings(instance, one.text, one.objective) : [],
  );
  // The claim was for the answer that the function meant to give.
  const isOptimal = claim.isOptimal && trouble === undefined && warnings.length === 0;
  const isRepeat = !ownBest || ownBest.text === best;
  return { notes: null, isRepeat, uses, isOutOfTime, isOptimal, trouble, warnings };
}

export function functionSolversOf<Input, Answer, Tables, Instance extends { input: Input }>(
  functions: FunctionSolvers<Input, Answer, Tables>,
  rules: Rules<Instance, Answer, Tables>,
): Solver<Instance>[] {
  return Object.entries(functions).map(([name, given]) => {
    const solver = typeof given === 'function' ? { solve: given } : given;
    checkSettings(name, solver);
    const { inputs, once = false, parameters = {} } = solver;
    return {
      name,
      kind: 'function',
      parameters,
      isOnce: once,
      ...(typeof inputs === 'function'
        ? { suits: ({ input }) => inputs(input) }
        : { inputs: inputs?.map(String) }),
      solve: (instance, context) => runFunction(solver, rules, instance, context),
    };
  });
}
