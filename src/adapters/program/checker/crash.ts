/** Lines that a language's runtime prints when a program crashes or cannot start. They tell a crash from a verdict. */
const CRASH_LINES = Object.values({
  python: [
    /^Traceback \(most recent call last\):/,
    /^\s*File ".+", line \d+/,
    /^Fatal Python error: /,
    /^.*(python|pypy)[\d.]*: (can't |No module named |Error while )/,
    /^\S+\.py: error: /,
  ],
  node: [/^Node\.js v\d+\./, /^\s+at .*[a-z]:\d+:\d+\)?$/],
  java: [
    /^Exception in thread "/,
    /^\s+at \S+\(\w+\.(java|kt):\d+\)$/,
    /^Error: (Could not (find or load|create the Java)|.* jarfile |LinkageError|Main method)/,
    /^Error occurred during initialization of /,
    /^error: compilation failed$/,
  ],
  ruby: [/^.+:\d+:in [`']/, /\((Load|Syntax|NoMemory)Error\)$/, /\.rb:\d+: syntax error/],
  perl: [/ at (\/.+|\S+\.p[lm]|-e) line \d+[.,]/, /^Can't open perl script /],
  shell: [
    // A checker may cite a line of the files that it was given in the same form as a shell cites its script.
    /^(\.?\/.+|\S+\.(ba)?sh|(ba|da)?sh)(?<!\/(input|output|answer)): (-c: )?(line )?\d+: /,
    /^\S+: .+: (No such file or directory|Permission denied|Cannot allocate memory)$/,
    /^[gm]?awk: /,
  ],
  go: [/^panic: /, /^goroutine \d+ .*\[.+\]:$/, /^\S+\.go:\d+:\d+: /],
  rust: [/^thread '.*' .*panicked at /, /^Error: [A-Z]\w+ \{ .* \}$/],
  sanitizers: [/^==\d+==ERROR: /],
}).flat();

export function isCrashLine(line: string): boolean {
  return CRASH_LINES.some((pattern) => pattern.test(line));
}
