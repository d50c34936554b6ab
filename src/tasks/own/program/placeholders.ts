const PLACEHOLDER = /\{([a-z]+)\}/g;

export function placeholdersIn(command: string[]): string[] {
  return command.flatMap((word) => [...word.matchAll(PLACEHOLDER)].map(([, name]) => name));
}

export function fillIn(command: string[], values: Record<string, string | undefined>): string[] {
  return command.map((word) => word.replace(PLACEHOLDER, (whole, name: string) => values[name] ?? whole));
}
