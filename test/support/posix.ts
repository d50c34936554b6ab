/** What Windows lacks, and how a test's text shows that it needs it. The helpers that are named write shell scripts. */
const SIGNS = Object.entries({
  'a POSIX shell': /['"](ba)?sh['"][,\]]|#!\/|\b(scripted|withScripts|shell)\(/,
  'POSIX tools': /(spawn\w*\(|execFileSync\(|command: \[)'(true|cat|echo|env|sleep|mkfifo|prlimit|script)'/,
  'POSIX signals': /\bSIG(INT|TERM|HUP|STOP|CONT)\b|\bstop\(\w+(\)|, (?!'SIGKILL'))/,
  'POSIX links and permissions': /\b(symlink|chmod)Sync\(/,
  '/dev or /proc': /['"`]\/(dev|proc)\//,
});

/** Prettier starts each of a file's top-level statements in the first column, and little else with a letter. */
const STATEMENT_START = /^(?=(?:const|let|function|async|for|if|it\w*|describe|before\w+|after\w+)\b)/m;

/**
 * What the test at a line needs that Windows lacks, if anything. It looks at the top-level statement around that
 * line, at the file's hooks, and at the file's own helpers that those name. A comment in it that starts "Portable:"
 * overrules the signs.
 */
export function posixNeedOf(source, line) {
  const statements = source.split(STATEMENT_START);
  let lines = 1;
  const own = statements.find((text) => (lines += text.split('\n').length - 1) > line);
  if (own.includes('// Portable:')) return undefined;
  const reached = new Set([own, ...statements.filter((text) => /^(before|after)\w+\(/.test(text))]);
  // A Set's loop also visits what is added on the way.
  for (const user of reached) {
    const words = new Set(user.match(/\w+/g));
    for (const text of statements)
      if (words.has(/^(?:const|let|(?:async )?function) (\w+)/.exec(text)?.[1])) reached.add(text);
  }
  return SIGNS.find(([, sign]) => [...reached].some((text) => sign.test(text)))?.[0];
}
