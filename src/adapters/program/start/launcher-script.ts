import { totalmem } from 'node:os';
import type { Launch } from './running.js';

/**
 * A program's stack limit in KiB: a quarter of the memory, from 256 MiB to 1 GiB. More allows deeper recursion, but
 * each thread reserves as much, which fails if the machine lacks it. "Unlimited" would leave threads just 2 MiB,
 * and let an endless recursion fill the memory.
 */
const STACK_SIZE = 1024 * Math.min(Math.max(Math.floor(totalmem() / 2 ** 22), 256), 1024);

/** Programs inherit this variable. It gives away one that has left both its process group and its parent. */
const MARK = 'RATCHET_LAUNCHER';

/** Within single quotes, a shell gives no character a meaning. */
function quoted(word: string): string {
  return `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

/** Prints a line for each process, whose numbers are its id and its parent's. One that bears the mark has no parent. */
function processList(platform: NodeJS.Platform, id: string): string {
  if (platform === 'linux')
    return `{ grep -s ^PPid: /proc/[0-9]*/status; grep -lsF ${MARK}=${id} /proc/[0-9]*/environ; }`;
  return `ps -AEww -o pid= -o ppid= -o command= |
    awk '{ print " " $1, (index($0, "${MARK}=" "${id}") ? "" : $2) }'`;
}

/**
 * Sets a launcher up. It first leaves behind a watcher on pipe 3. A line there has SIGTERM sent to all that the launcher
 * started. Once the pipe closes, which happens however Ratchet ends, even by kill -9, the watcher kills them.
 * The stack is raised unless address space is limited, which threads would then use up. macOS allows only 64 MiB.
 */
export function setUpScript(platform: NodeJS.Platform, id: string, folder: string): string {
  return `exec 2>&1
family() {
  ${processList(platform, id)} | awk -F '[^0-9]+' -v root=$$ '
    { parent[$2] = ($3 == "" ? root : $3) }
    END {
      for (pid in parent) {
        above = parent[pid]
        while (above > 1 && above != root && (above in parent)) above = parent[above]
        if (above == root) print pid
      }
    }'
}
watch() {
  asked=
  while read -r _; do asked=$(family); kill -TERM \${asked:-0}; done
  for _ in 1 2 3; do
    found=$(family)
    kill -KILL $asked $found
    [ -n "$found" ] || break
  done
  rm -rf ${quoted(folder)}
  kill -KILL 0
}
(trap '' TERM; PATH=$PATH:/usr/bin:/bin; watch <&3 &) >/dev/null 2>&1
exec 3<&-
export ${MARK}=${id}
trap : TERM
report() { kill -TERM 0; echo "status $1"; }
if [ "$(ulimit -v)" = unlimited ] && [ "$(ulimit -s)" -lt ${STACK_SIZE} ]; then
  ulimit -S -s ${STACK_SIZE} || ulimit -S -s "$(ulimit -H -s)"
fi 2>/dev/null
command -p mkfifo ${quoted(`${folder}/out`)} ${quoted(`${folder}/err`)}; report $?
`;
}

/** Runs one program, and reports its status. Children that it leaves in its process group get SIGTERM. */
export function runScript({ command, folder, stdin, env = {} }: Launch, out: string, err: string): string {
  const steps = [
    `exec >${quoted(out)} 2>${quoted(err)} <${quoted(stdin)}`,
    `cd -P ${quoted(folder)}`,
    ...Object.entries(env).map(([name, value]) => `export ${name}=${quoted(value)}`),
    `exec ${command.map(quoted).join(' ')}`,
  ];
  return `(${steps.join(' && ')}); report $?\n`;
}
