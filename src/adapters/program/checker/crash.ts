/** Lines that a language's runtime prints when a program crashes or cannot start. They tell a crash from a verdict. */
const CRASH_LINES = Object.values({
  python: [
    /^Traceback \(most recent call last\):/,
    /^\s*File ".+", line \d+/,
    /^Fatal Python error: /,
    /^.*(python|pypy)[\d.]*(\.exe)?: (can't |No module named |Error while )/,
    /^\S+\.py: error: /,
  ],
  node: [
    /^Node\.js v\d+\./,
    /^\s+at .*[a-z]:\d+:\d+\)?$/,
    /^error: (Uncaught|Module not found)/,
    /^Bun v\d+\./,
  ],
  java: [
    /^Exception in thread "/,
    /^\s+at \S+\(\w+\.(java|kt):\d+\)$/,
    /^Error: (Could not (find or load|create the Java)|.* jarfile |LinkageError|Main method)/,
    /^Error occurred during initialization of /,
    /^error: compilation failed$/,
    /Unable to locate a Java Runtime/,
  ],
  ruby: [/^.+:\d+:in [`']/, /\((Load|Syntax|NoMemory)Error\)$/, /\.rb:\d+: syntax error/],
  perl: [/ at (\/.+|[A-Z]:[\\/].+|\S+\.p[lm]|-e) line \d+[.,]/, /^Can't open perl script /],
  shell: [
    // A checker may cite a line of the files that it was given in the same form as a shell cites its script.
    /^(\.?\/.+|[A-Z]:[\\/].+|\S+\.(ba)?sh|(ba|da)?sh)(?<![\\/](input|output|answer)): (-c: )?(line )?\d+: /,
    /^\S+: .+: (No such file or directory|Permission denied|Cannot allocate memory)$/,
    /^(\S*\/)?[gm]?awk: /,
  ],
  go: [/^panic: /, /^goroutine \d+ .*\[.+\]:$/, /^\S+\.go:\d+:\d+: /],
  rust: [/^thread '.*' .*panicked at /, /^Error: [A-Z]\w+ \{ .* \}$/],
  lua: [/^stack traceback:$/, /^(.*[\\/])?lua(jit)?[\d.-]*(\.exe)?: /],
  php: [/^(PHP )?(Fatal|Parse) error: .* in \S/, /^Could not open input file: /],
  r: [/^Execution halted$/, /^Fatal error: cannot open file /],
  julia: [/^ERROR: (LoadError|SystemError): /, /^Stacktrace:$/],
  // Mono, Crystal, Dart and Nim use much the same words.
  dotnet: [/^(Error: |\[ERROR\] FATAL )?unhandled exception[.:]/i, /^You must install (or update )?\.NET/],
  haskell: [
    /^(CallStack \(from HasCallStack\)|HasCallStack backtrace):/,
    /^\S+: Prelude\.\S+: /,
    /^\S+: \S+\.hs:[\d(]/,
  ],
  ocaml: [/^Fatal error: exception /],
  pascal: [/^(Runtime error \d+|An unhandled exception occurred) at \$/],
  d: [/^(core|std|object)\.[\w.]+@.+\(\d+\): /],
  fortran: [/^Fortran runtime error: /],
  elixir: [/^\*\* \([\w.]+Error\) /],
  racket: [/^ {2}context\.\.\.:$/],
  tcl: [/^ {4}\(file ".+" line \d+\)$/],
  windows: [
    / is not recognized as /,
    /^The system cannot find the (path|file) specified/,
    /^\s+\+ CategoryInfo +: /,
  ],
  loaders: [/: version `.+' not found \(required by /, /^xcrun: error: /, /^xcode-select: /],
  sanitizers: [/^==\d+==ERROR: /],
}).flat();

export function isCrashLine(line: string): boolean {
  return CRASH_LINES.some((pattern) => pattern.test(line));
}
