import { execFile } from 'node:child_process';
import { join } from 'node:path';

/** Wine has no PowerShell, and its taskkill knows nothing of children. */
const IS_WINE = process.env.WINECONFIGDIR !== undefined;
const TOOL_TIMEOUT_MS = 10_000;

/** Runs one of Windows' own programs. Gives the numbers on each line of its output, whatever the encoding. */
function ask(tool: string, words: string[]): Promise<number[][]> {
  const path = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', tool);
  return new Promise((resolve) =>
    execFile(path, words, { windowsHide: true, timeout: TOOL_TIMEOUT_MS }, (_, text) => {
      const lines = text.replaceAll('\0', '').split('\n');
      resolve(lines.map((line) => line.match(/\d+/g)?.map(Number) ?? []));
    }),
  );
}

async function killUnderWine(root: number, isRootAlive: boolean): Promise<void> {
  const table = await ask('wbem\\wmic.exe', ['process', 'get', 'ParentProcessId,ProcessId']);
  const family = new Set([root]);
  // A Set's loop also visits what is added on the way.
  for (const member of family) for (const [parent, pid] of table) if (parent === member) family.add(pid);
  if (!isRootAlive) family.delete(root);
  for (const pid of family) {
    try {
      process.kill(pid);
    } catch {
      // It has gone with its parent.
    }
  }
}

/** Kills a living process with its descendants. */
export async function killTree(pid: number): Promise<void> {
  await (IS_WINE ? killUnderWine(pid, true) : ask('taskkill.exe', ['/F', '/T', '/PID', String(pid)]));
}

/** Kills the children of a process that has ended. Ids are reused, so only those born in its lifetime count. */
export async function killOrphans(pid: number, began: number, ended: number): Promise<void> {
  if (IS_WINE) return killUnderWine(pid, false);
  const script = `Get-CimInstance Win32_Process -Filter 'ParentProcessId = ${pid}' | ForEach-Object {
    '{0} {1}' -f $_.ProcessId, ([DateTimeOffset]$_.CreationDate).ToUnixTimeMilliseconds() }`;
  const children = await ask('WindowsPowerShell\\v1.0\\powershell.exe', ['-NoProfile', '-Command', script]);
  await Promise.all(
    children.filter(([, born]) => born >= began && born <= ended).map(([id]) => killTree(id)),
  );
}
