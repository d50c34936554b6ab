// Runs the packed file on a real Windows Node, under Wine. .ci/run shows how to install both.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ROOT, sandbox } from './sandbox.js';
import { findProgram } from './tools.js';

const MINGW = 'x86_64-w64-mingw32-g++-posix';
/** The folder that holds node.exe. */
const NODE = process.env.RATCHET_WINDOWS_NODE;

export const whyNoWine =
  (!findProgram('wine') && 'Wine is not installed') ||
  (!findProgram(MINGW) && `${MINGW} is not installed`) ||
  (!NODE && 'RATCHET_WINDOWS_NODE does not name the folder of a Windows Node');

const onWindows = (path) => `Z:${path.replaceAll('/', '\\')}`;
const onLinux = (path) => path.replace(/^Z:/i, '').replaceAll('\\', '/');

/** Wine cannot wait for a Linux program, so its `g++` leaves the arguments in a file, and the test compiles. */
const COMPILER = `const fs = require('node:fs');
  const [asked, answered] = ['asked', 'answered'].map((name) => __dirname + '/' + name);
  fs.writeFileSync(asked + '.new', JSON.stringify({ cwd: process.cwd(), args: process.argv.slice(2) }));
  fs.renameSync(asked + '.new', asked);
  setInterval(() => {
    if (!fs.existsSync(answered)) return;
    const { status, stderr } = JSON.parse(fs.readFileSync(answered, 'utf8'));
    fs.rmSync(answered);
    fs.writeSync(2, stderr);
    process.exit(status);
  }, 50);`;

function compileIfAsked(bin) {
  if (!existsSync(join(bin, 'asked'))) return;
  const { cwd, args } = JSON.parse(readFileSync(join(bin, 'asked'), 'utf8'));
  rmSync(join(bin, 'asked'));
  const { status, stderr } = spawnSync(MINGW, args.map(onLinux), { cwd: onLinux(cwd), encoding: 'utf8' });
  writeFileSync(join(bin, 'answered.new'), JSON.stringify({ status, stderr }));
  renameSync(join(bin, 'answered.new'), join(bin, 'answered'));
}

/** Installs the built checkout's packed file, and makes a Windows of its own for it. */
export function startWindows() {
  const home = mkdtempSync(join(tmpdir(), 'ratchet-windows-'));
  const [project, bin] = ['project', 'bin'].map((name) => join(home, name));
  const env = {
    ...process.env,
    WINEPREFIX: join(home, 'prefix'),
    WINEPATH: [NODE, bin].map(onWindows).join(';'),
    WINEARCH: 'win64',
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    LANG: 'C.UTF-8',
  };
  const call = (cwd, command, ...args) =>
    execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  for (const folder of [project, bin]) mkdirSync(folder);
  writeFileSync(join(project, 'package.json'), '{}');
  const packed = call(ROOT, 'npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', home).trim();
  call(
    project,
    'npm',
    'install',
    '--os=win32',
    '--cpu=x64',
    '--prefer-offline',
    '--no-audit',
    join(home, packed),
  );
  const main = join(project, 'node_modules/ratchet-opt/dist/cli/main.js');
  writeFileSync(join(bin, 'ratchet.cmd'), `@node "${onWindows(main)}" %*\r\n`);
  writeFileSync(join(bin, 'compiler.cjs'), COMPILER);
  writeFileSync(join(bin, 'g++.cmd'), `@node "%~dp0compiler.cjs" %*\r\n`);
  spawnSync('wineboot', ['-i'], { env, stdio: 'ignore' });
  spawnSync('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  const compiling = setInterval(() => compileIfAsked(bin), 50);
  const killAll = () => spawnSync('wineserver', ['-k'], { env, stdio: 'ignore' });

  /** A sandbox whose commands are lines for cmd.exe. */
  function windowsBox(files) {
    const box = sandbox(files);
    let count = 0;
    onTestFinished(() => void killAll());
    function begin(line) {
      const name = `.command${count++}`;
      // Wine cannot hand a Linux pipe on to Node, so the output goes to files.
      box.write(`${name}.cmd`, `@call ${line} >${name}.out 2>${name}.err <nul\r\n@exit /b %errorlevel%\r\n`);
      const read = (ending) => (box.has(name + ending) ? box.read(name + ending) : '');
      const { ended } = box.spawn('wine', ['cmd', '/c', `${name}.cmd`], { env, stdio: 'ignore' });
      return {
        said: () => read('.err'),
        ended: ended.then(({ code }) => ({ code, stdout: read('.out'), stderr: read('.err') })),
      };
    }
    async function succeed(line) {
      const { code, stdout, stderr } = await begin(line).ended;
      if (code !== 0) throw new Error(`${line} ended with ${code}:\n${stdout}${stderr}`);
      return stdout;
    }
    const tests = async () => JSON.parse(await succeed('ratchet report --json')).tests;
    return { ...box, begin, succeed, tests, killAll };
  }
  function stop() {
    clearInterval(compiling);
    killAll();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  return { windowsBox, stop };
}
