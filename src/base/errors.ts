/** A mistake that the user can mend: shown as one line, with no stack trace, and exit code 2. */
export class UserError extends Error {
  override name = 'UserError';
}

/** A fault at a known place in a file. */
export class InputError extends UserError {
  override name = 'InputError';

  constructor(
    readonly file: string,
    readonly line: number,
    readonly reason: string,
  ) {
    super(`${file}, line ${line}: ${reason}`);
  }
}

const SYSTEM_REASONS: Record<string, string | undefined> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is over the size limit',
  EISDIR: 'it is a folder',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a folder',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null)?.code;
}

/** The cause of any thrown value, in plain words. */
export function reasonOf(error: unknown): string {
  return SYSTEM_REASONS[codeOf(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

/** Work was cut off because the run had to end, and not through any fault in that work. */
export class NoTimeLeft extends Error {
  override name = 'NoTimeLeft';

  constructor() {
    super('there was no time left');
  }
}

/** Passes on only the first warning about each subject. */
export function oncePerSubject(warn: (message: string) => void): (subject: string, message: string) => void {
  const warned = new Set<string>();
  return (subject, message) => {
    if (!warned.has(subject)) warn(`${subject}: ${message}`);
    warned.add(subject);
  };
}
