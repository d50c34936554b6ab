import { type ChildProcess, spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { win32 } from 'node:path';

/** A shorter run is not worth the start of another program. */
const DELAY_MS = 2000;

/** The number is ES_CONTINUOUS with ES_SYSTEM_REQUIRED. */
const POWERSHELL_SCRIPT = [
  `$declaration = '[DllImport("kernel32.dll")] public static extern uint SetThreadExecutionState(uint flags);'`,
  '$power = Add-Type -Name Power -Namespace Ratchet -MemberDefinition $declaration -PassThru',
  '$power::SetThreadExecutionState(2147483649)',
  '[Console]::In.ReadToEnd()',
].join('; ');

/** A command that keeps the machine awake until its standard input ends; none if the system offers no way. */
function inhibitorOn(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] | undefined {
  if (platform === 'darwin') return ['caffeinate', '-i', 'cat'];
  if (platform === 'win32') {
    // A bare name would be looked for in the workspace first.
    const path = win32.join(env.SystemRoot ?? 'C:/Windows', 'System32/WindowsPowerShell/v1.0/powershell.exe');
    return [path, '-NoProfile', '-NonInteractive', '-Command', POWERSHELL_SCRIPT];
  }
  if (!env.DBUS_SYSTEM_BUS_ADDRESS && !existsSync('/run/dbus/system_bus_socket')) return undefined;
  return ['systemd-inhibit', '--what=sleep', '--who=Ratchet', '--why=A search is running', 'cat'];
}

function startInhibitor(): ChildProcess | undefined {
  const command = inhibitorOn(process.platform, process.env);
  if (!command) return undefined;
  // Away from the terminal, it can neither ask for a password nor die of a hang-up that the run ignores.
  const apart = { detached: process.platform !== 'win32', windowsHide: true };
  try {
    const child = spawn(command[0], command.slice(1), { ...apart, stdio: ['pipe', 'ignore', 'ignore'] });
    child.on('error', () => undefined).unref();
    return child;
  } catch {
    return undefined;
  }
}

/**
 * Keeps the machine from falling asleep, if it can, and returns the function that ends this. The pipe to the program
 * that does it closes however this process ends, even by kill -9.
 */
export function keepAwake(): () => void {
  let inhibitor: ChildProcess | undefined;
  const timer = setTimeout(() => (inhibitor = startInhibitor()), DELAY_MS);
  return () => {
    clearTimeout(timer);
    inhibitor?.stdin?.destroy();
  };
}
