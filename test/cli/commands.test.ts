import { chmodSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import manifest from '../../package.json';
import { BALL, ESTIMATED_BALL, EXAMPLES } from '../support/inputs.js';
import { CLI, sample, sandbox } from '../support/sandbox.js';

describe('report', () => {
  it('shows missing answers, and writes nothing', async () => {
    const box = sandbox(EXAMPLES);
    const { tests, totals } = await box.json('report', 'assembly');
    expect(tests).toMatchObject([
      { task: 'assembly', input: 'example', test: 1, status: 'missing', objective: null, score: 0 },
    ]);
    expect(totals).toMatchObject([{ task: 'assembly', score: 0, maxScore: 10 }]);
    expect(box.list('.')).toEqual(['inputs']);
  });

  it('marks estimates in the table, and only those', async () => {
    const box = sandbox({ ...ESTIMATED_BALL, ...EXAMPLES });
    await box.ratchet('run', '--steps', 0);
    const { stdout } = await sandbox().ratchet('report', '--workspace', box.root);
    expect(stdout).toMatch(/^ball#1 .* x\d\.\d{4} .* estimated +~\d+\.\d\d/m);
    expect(stdout).toMatch(/^example#1 .* optimal .* proved +18\.06/m);
    expect(stdout).toMatch(/^total +~/m);
    expect(stdout).toMatch(/^total +10\.00/m);
  });
});

describe('check', () => {
  it('exits 0 for a valid answer and 1 for an invalid one', async () => {
    const box = sandbox({
      in: sample('katamari/example.in'),
      good: '3\n0 1 2\n1\n1\n',
      bad: '3\n0 1 2\n1\n0\n',
    });
    expect(await box.ratchet('check', 'katamari', 'in', 'good')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('38.06'),
    });
    const { code, stdout } = await box.ratchet('check', 'katamari', 'in', 'bad');
    expect(code).toBe(1);
    expect(stdout).toContain('katamari/in#2: toobig: object 0 weighs 100, too much for a ball of 100');
  });
});

describe('solve', () => {
  it('answers standard input, and makes no workspace', async () => {
    const box = sandbox();
    expect(await box.pipe(sample('katamari/example.in'), 'solve', 'katamari')).toEqual({
      code: 0,
      stdout: '3\n0 1 2\n1\n1\n',
      stderr: '',
    });
    expect(box.list('.')).toEqual([]);
  });

  it.each(['1ms', '1s'])('gives a whole, valid answer in %s', async (time) => {
    const box = sandbox(BALL);
    box.write(
      'answer',
      (await box.ratchet('solve', 'katamari', 'inputs/katamari/ball.in', '--time', time)).stdout,
    );
    expect((await box.ratchet('check', 'katamari', 'inputs/katamari/ball.in', 'answer')).code).toBe(0);
  });
});

describe('generate', () => {
  it('makes the sample again from its seed', async () => {
    expect((await sandbox().ratchet('generate', 'katamari', '--seed', 'katamari/sample')).stdout).toBe(
      sample('katamari/sample.in'),
    );
  });

  it('takes a seed as text', async () => {
    const box = sandbox();
    const runs = ['1', '01', '1.0', '11'].map((seed) => box.ratchet('generate', 'track', '--seed', seed));
    expect(new Set((await Promise.all(runs)).map(({ stdout }) => stdout)).size).toBe(4);
  });

  it('prints the seed that it chose', async () => {
    const box = sandbox();
    const { stdout, stderr } = await box.ratchet('generate', 'assembly', '--rows', 3, '--columns', 2);
    expect(stdout).toMatch(/^3 2\n(\d+ \d+\n){3}$/);
    expect(
      (
        await box.ratchet(
          'generate',
          'assembly',
          '--rows',
          3,
          '--columns',
          2,
          '--seed',
          /\d+/.exec(stderr)[0],
        )
      ).stdout,
    ).toBe(stdout);
  });
});

describe('arguments', () => {
  const TRACK = '2 1\n1 2 5\n';

  it('takes selectors from both sides of --', async () => {
    const box = sandbox(
      Object.fromEntries(['a', 'b', 'c'].map((name) => [`inputs/track/${name}.in`, TRACK])),
    );
    const { stdout } = await box.ratchet('report', 'track/a', '--json', '--', 'track/c');
    expect(JSON.parse(stdout).tests.map(({ input }) => input)).toEqual(['a', 'c']);
  });

  it.each([
    ['-a.in', '--help'],
    ['true', 'help'],
  ])('takes %s and %s after -- for files', async (input, output) => {
    const box = sandbox({ [input]: TRACK, [output]: '5\n' });
    const { stdout } = await box.ratchet('check', 'track', '--json', '--', input, output);
    expect(JSON.parse(stdout).tests).toMatchObject([{ status: 'optimal' }]);
  });

  it('takes the last of a repeated flag', async () => {
    const box = sandbox();
    await box.ratchet(...'init --kind module --kind program --workspace a --workspace b'.split(' '));
    expect(box.has('b/tasks/mytask/task.json')).toBe(true);
  });
});

it.each([
  ['solve track -- a.in -b.in', 'Unknown argument: -b.in'],
  ['pack --out -- a.zip', 'Not enough arguments following: out'],
  ['generate -- -x', 'there is no task "-x"'],
  ['report -- --redis redis://:secret@localhost', 'a Redis URL must follow --redis'],
  ['report track -', '- is not a selector'],
  ['report --json=yes', '--json takes no value, not "yes"'],
  ['init one --name two', 'name is given twice'],
  ['run --threads abc', '--threads takes a whole number from 0 to 1024, as in --threads 2, not "abc"'],
  ['run --threads 0', '--threads takes'],
  ['run --steps 1.5', '--steps takes'],
  ['run --steps 1.25e1', '--steps takes'],
  ['run --time 10', '--time takes a time with units, as in --time 90s'],
  ['run --time 1,5h', '--time takes'],
  ['run --time', 'Not enough arguments following: time'],
  ['run --tiem 5s', 'Unknown argument: tiem'],
  ['run katamary', 'there is no task "katamary"; the tasks are katamari, assembly'],
  ['run katamari/K9', 'no input matches katamari/K9'],
  ['report katamari/example#3', 'example has 2 tests, counted from 1'],
  ['run --workspace nowhere', 'there are no inputs'],
  ['check katamari absent.in absent.out', 'cannot read absent.in: no such file'],
  ['generate assembly --rows 0', '--rows takes'],
  ['generate katamari --kind odd', 'Choices'],
  ['generate', 'name a task'],
  ['run --target high', '--target takes a number, as in --target 86.4'],
  ['run --patience 5', '--patience takes a time with units'],
  ['report --since 4', 'there is no run 4'],
  ['report --csv --json', 'mutually exclusive'],
  ['report --html outputs/a.out', 'that is the name of an input or an answer'],
  ['import inputs', 'not named like an answer'],
  ['import katamari/example absent.out', 'cannot read absent.out'],
  ['pack', 'Missing required argument: out'],
  ['reprot', 'Did you mean report?'],
])('refuses `%s` in one line', async (command, message) => {
  const { code, stdout, stderr } = await sandbox(EXAMPLES).ratchet(...command.split(' '));
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(/^ratchet: .*\n$/);
  expect(stderr).toContain(message);
});

it('has examples in the help of every command', async () => {
  const box = sandbox();
  const commands = [...(await box.ratchet('--help')).stdout.matchAll(/^ {2}ratchet (\w+)/gm)].map(
    ([, name]) => name,
  );
  expect(commands).toContain('pack');
  // The completion script is its own help.
  for (const command of new Set(commands.filter((name) => name !== 'completion'))) {
    expect((await box.ratchet(command, '--help')).stdout).toMatch(
      new RegExp(`Examples:[^]*ratchet ${command}`),
    );
  }
});

it("prints the package's version", async () => {
  expect((await sandbox().ratchet('--version')).stdout).toBe(`${manifest.version}\n`);
});

it('completes commands, flags and selectors in bash', async () => {
  const box = sandbox({
    ...EXAMPLES,
    'inputs/katamari/$(exit).in': '',
    'bin/ratchet': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
  });
  chmodSync(box.path('bin/ratchet'), 0o755);
  const script = `PATH=$PWD/bin:$PATH; eval "$(ratchet completion)"; COMP_WORDS=(ratchet "$@"); COMP_CWORD=$#
    _ratchet_yargs_completions; echo "\${COMPREPLY[*]}"`;
  const offered = async (...words) =>
    (await box.spawn('bash', ['-c', script, 'bash', ...words], { env: { PATH: process.env.PATH } }).ended)
      .stdout;
  expect(await offered('rep')).toBe('report\n');
  expect(await offered('run', '--thr')).toBe('--threads\n');
  expect(await offered('run', '--')).toContain('--threads');
  expect(await offered('run', 'kat')).toBe('katamari katamari/example\n');
});
