// What a user's solver may count on, whether it is a function in task.ts or a program in task.json.
import { describe, expect, it } from 'vitest';
import { runSlice } from '../../dist/execute/slice.js';
import { Random, report } from '../../dist/index.js';
import { Registry } from '../../dist/tasks/registry.js';
import { sandbox } from '../support/sandbox.js';
import { source } from '../support/tasks.js';

/** An answer is a line, whose first number is its objective. */
const moduleWith = (functions) => `import { defineTask, InvalidAnswer } from 'ratchet-opt';
export default defineTask({
  goal: 'minimize',
  readInput: (_, text) => text.trim(),
  readAnswer: (_, __, text) => ({ line: text.trim() }),
  writeAnswer: (_, { line }) => line + '\\n',
  judge(_, { line }) {
    if (!/^\\d/.test(line)) throw new InvalidAnswer('wrong', 'a number must come first');
    return parseInt(line);
  },
  solvers: { ${functions.join(', ')} },
});
`;

/** Each solver is written in both ways, as the body of a `function` and the script of a `program`. */
function workspace(kind, solvers, moreFunctions = []) {
  const [functions, programs] = [[...moreFunctions], {}];
  for (const [name, { function: body, program, words = [], ...settings }] of Object.entries(solvers)) {
    if (kind === 'program')
      programs[name] = { command: ['sh', '-c', program, name, ...words], graceSeconds: 20, ...settings };
    else functions.push(`${name}: { ...${JSON.stringify(settings)}, solve(input, context) { ${body} } }`);
  }
  return sandbox({
    'tasks/own/task.ts': moduleWith(functions),
    ...(kind === 'program' && { 'tasks/own/task.json': JSON.stringify({ solvers: programs }) }),
    'inputs/own/a.in': 'the input\n',
  });
}

const answering = (line, settings) => ({
  function: `return { line: '${line}' }`,
  program: `echo ${line}`,
  ...settings,
});
const rowsOf = async (box) => (await report({ workspace: box.root })).tests;

/** One slice of the solver `mine`, on this thread. */
async function sliceIn(box, settings) {
  const search = { solver: 'mine', seed: '1', limit: { steps: 1 }, best: null, ...settings };
  const slice = { name: 'a', inputKey: box.root, input: source('the input\n'), test: 1, search };
  return runSlice(await new Registry(box.root).load('own'), slice, { isStopped: () => false, send() {} });
}

describe.each(['function', 'program'])('a %s', (kind) => {
  it('gets the input, the best answer, the seed, its parameters and its time', async () => {
    const mine = {
      function: `const { best, random, parameters, seconds } = context;
        return { line: [1, input, best.line, random.below(1e9), parameters.heat, seconds].join('|') }`,
      program: 'echo "1|$(cat)|$(cat "$1")|$2|$3|$4"',
      words: ['{best}', '{seed}', '{heat}', '{seconds}'],
      parameters: { heat: { from: 1, to: 9 } },
    };
    const given = { best: '8 so far\n', seed: '77', parameters: { heat: 2.5 }, limit: { seconds: 10 } };
    // A program is told of less time, so that it can start and write within the slice.
    const [seed, seconds] = kind === 'program' ? [77, '9.000'] : [new Random('77').below(1e9), 10];
    const { answer } = await sliceIn(workspace(kind, { mine }), given);
    expect(answer).toBe(`1|the input|8 so far|${seed}|2.5|${seconds}\n`);
  });

  it("repeats a seed's answer, which counts as found independently", async () => {
    const mine = {
      function: 'return { line: `${context.random.below(1e9)}` }',
      program: 'echo $1',
      words: ['{seed}'],
    };
    const box = workspace(kind, { mine });
    const [first, again, other] = await Promise.all(['1', '1', '2'].map((seed) => sliceIn(box, { seed })));
    expect(first).toMatchObject({ answer: again.answer, uses: { seed: true, best: false } });
    expect(other.answer).not.toBe(first.answer);
  });

  it('may decline an input, where there is another solver', async () => {
    const box = workspace(kind, { mine: { function: '', program: 'true' }, other: answering(1) });
    expect(await sliceIn(box)).toMatchObject({ answer: null, isRepeat: true, trouble: undefined });
  });

  it('has an invalid answer refused, with the reason', async () => {
    const box = workspace(kind, { mine: answering('nonsense') });
    expect((await box.run({ steps: 1 })).said).toMatch(/it gave an invalid answer: a number must come first/);
    expect(box.has('outputs/own/a.out')).toBe(false);
  });

  it('keeps its best answer if it crashes after giving it', async () => {
    const mine = {
      function: `const answer = { line: '3' }; context.offer(answer);
        answer.line = '4'; context.offer(answer); throw new Error('late')`,
      program: 'echo 3; echo late >&2; exit 1',
      once: true,
    };
    const box = workspace(kind, { mine });
    const reason =
      kind === 'program'
        ? 'exited with code 1, saying: late; what it wrote is valid'
        : 'the function threw: late';
    expect((await box.run()).said).toContain(reason);
    expect(box.read('outputs/own/a.out')).toBe('3\n');
  });

  it('may declare its answer optimal, which ends the search unless it then crashes', async () => {
    const declaring = (isCrashing) => ({
      function: `context.offer({ line: '3' }); context.declareOptimal(); ${isCrashing ? 'null.late' : ''}`,
      program: `echo 3; touch "$1"; exit ${Number(isCrashing)}`,
      words: ['{optimal}'],
    });
    const box = workspace(kind, { mine: declaring(false) });
    expect(await box.run({ seconds: 20 })).toMatchObject({
      ending: 'optimal',
      tests: [{ after: 3, isOptimal: true, declaredBy: 'mine' }],
    });
    for (const mine of [declaring(true), answering(3, { words: ['{optimal}'] })])
      expect(await sliceIn(workspace(kind, { mine }))).toMatchObject({ answer: '3\n', isOptimal: false });
  });

  it('may have a parameter named optimal', async () => {
    const mine = {
      function: 'return { line: `${context.parameters.optimal}` }',
      program: 'echo $1',
      words: ['{optimal}'],
      parameters: { optimal: [4] },
    };
    const result = await sliceIn(workspace(kind, { mine }), { parameters: { optimal: 4 } });
    expect(result).toMatchObject({ answer: '4\n', isOptimal: false });
  });

  it('runs once if it says so, and again when the input changes', async () => {
    const box = workspace(kind, { mine: answering(7, { once: true }) });
    const slices = async () => {
      expect(await box.run()).toMatchObject({ ending: 'done', failures: [] });
      return (await rowsOf(box))[0].solvers[0].slices;
    };
    expect([await slices(), await slices()]).toEqual([1, 1]);
    box.write('inputs/own/a.in', 'another\n');
    box.write('outputs/own/a.out', '9\n');
    await slices();
    expect(box.read('outputs/own/a.out')).toBe('7\n');
  });

  it('is kept to its inputs, with a warning for a name that no input has', async () => {
    const byStructure = "short: { inputs: (text) => text.length < 5, solve: () => ({ line: '1' }) }";
    const box = workspace(kind, { named: answering(2, { inputs: ['a', 'z'] }) }, [byStructure]);
    box.writeAll({ 'inputs/own/b.in': 'b\n', 'inputs/own/c.in': 'for neither\n' });
    const { said } = await box.run({ steps: 1e5 });
    expect(said).toMatch(/named is for "z", but no input.*\n.*no answer yet to 1 test: own\/c/);
    expect((await rowsOf(box)).map(({ foundBy }) => foundBy?.solver)).toEqual(['named', 'short', undefined]);
  });
});
