import { join } from 'node:path';
import { expect, it } from 'vitest';
import { inScratchFolder } from '../../../src/adapters/program/scratch.js';
import { checked } from '../../support/checkers.js';
import { findProgram } from '../../support/tools.js';

/** Runs a script as a testlib checker. With no text, its file is missing. */
function run(program, script) {
  return inScratchFolder(script === undefined ? {} : { 'my checker': script }, (folder) =>
    checked({ command: [program, join(folder, 'my checker')], convention: 'testlib' }),
  );
}

it.for([
  ['python3', 'raise MemoryError()'],
  ['python3', 'import sys; print("debug\\n" * 999, file=sys.stderr); sys.agrv'],
  ['python3', 'def broken(:'],
  ['python3', undefined],
  ['node', 'null.length'],
  ['node', 'throw "a string"'],
  ['node', 'Promise.reject(new Error("late")).catch((error) => { console.error(error); process.exit(1); })'],
  ['node', undefined],
  ['sh', 'if then'],
  ['sh', 'set -u; echo $unset_name'],
  ['sh', 'set -e; cat absent'],
  ['bash', 'echo "unclosed'],
  ['bash', 'set -e; echo $((1 / 0)); exit 1'],
  ['perl', 'open(my $file, "<", "absent") or die'],
  ['perl', undefined],
])('gives no verdict when %s crashes on %j', async ([program, script], { skip }) => {
  skip(!findProgram(program), `${program} is not installed`);
  expect(await run(program, script)).toMatch(/^no verdict: the checker exited with code [12]\b/);
});

const saying = (text, code) => run('sh', `cat >&2 <<'END'\n${text}\nEND\nexit ${code}`);

it.each([
  'Exception in thread "main" java.lang.NullPointerException',
  'Error: Could not find or load main class Checker',
  "check.rb:3:in '<main>': divided by 0 (ZeroDivisionError)",
  'panic: runtime error: index out of range [3] with length 3',
  "thread 'main' panicked at src/main.rs:2:5:",
  'reading\nFAIL the jury is wrong',
  'lua: checker.lua:1: attempt to call a nil value\nstack traceback:\n\t[C]: in ?',
  "/usr/bin/lua5.4: checker.lua:2: 'end' expected near <eof>",
  'Error in f(): object not found\nExecution halted',
  'ERROR: LoadError: BoundsError',
  'Could not open input file: checker.php',
  'Unhandled Exception:\nSystem.FormatException: Input string was not in a correct format.',
  'checker: Prelude.read: no parse',
  'Fatal error: exception End_of_file',
  'core.exception.RangeError@checker.d(5): Range violation',
  'Error: unhandled exception: index 3 not in 0 .. 2 [IndexDefect]',
  'error: Uncaught (in promise) TypeError: x is not a function',
  "./checker: /lib/libc.so.6: version `GLIBC_2.38' not found (required by ./checker)",
  'xcrun: error: invalid active developer path',
  "'java' is not recognized as an internal or external command,\r\noperable program or batch file.\r",
  "C:\\Python\\python.exe: can't find '__main__' module\r",
  'Died at C:\\my tasks\\checker line 3.\r',
  'Error in f(): object not found\r\nExecution halted\r',
])('gives no verdict for exit 1 with %j', async (text) => {
  expect(await saying(text, 1)).toMatch(/^no verdict/);
});

it.each([
  '',
  'Error: edge 3 is used twice',
  'ValueError: not a number',
  'FAILED at test 3 line 5.',
  'line 3: expected an integer',
  '/scratch/output: line 3: expected an integer',
  'C:\\scratch\\output: line 3: expected an integer',
  'ERROR: the tour is not closed',
  'Fatal error: city 3 is missing',
])("takes exit 1 with the checker's own words %j for a wrong answer", async (message) => {
  expect(await saying(message, 1)).toBe(`wrong: ${message || 'the checker refused it'}`);
});

it.each([
  ['reading', 'wrong answer too far', 0, 'wrong'],
  ['reading', 'unexpected eof', 1, 'format'],
  ['Traceback (most recent call last):', 'wrong output format no number', 2, 'format'],
])("after %j, goes by testlib's line %j", async (before, message, code, verdict) => {
  expect(await saying(`${before}\n${message}`, code)).toBe(`${verdict}: ${message} | ${before}`);
});
