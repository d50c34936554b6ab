const GCC = /(^|[\\/-])(g\+\+|gcc|c\+\+|cc)(-posix|-win32|-\d+)?(\.exe)?$/i;

/**
 * On Windows a program's stack is fixed when it is linked, at 2 MiB by default. And unless it is static, it takes
 * MinGW's libraries from the PATH, where it may find none, or another version's.
 */
export function withLinkerFlags(command: string[], platform: NodeJS.Platform): string[] {
  if (platform !== 'win32' || !GCC.test(command[0]) || command.some((word) => word.includes('--stack')))
    return command;
  return [...command, '-static', `-Wl,--stack,${256 * 2 ** 20}`];
}
