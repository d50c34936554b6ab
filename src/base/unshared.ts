let copies = 0;

/**
 * A copy of a function that V8 compiles apart from the original. Code that is shared between many terms cannot inline
 * any of them; a copy for each can. The function must use nothing but its arguments.
 */
export function unshared<Factory extends (...given: never[]) => unknown>(factory: Factory): Factory {
  // The count keeps V8 from finding the text in its cache.
  return generated([], `return ${factory.toString()} // ${copies++}`)() as Factory;
}

export function generated(parameters: string[], body: string): (...given: unknown[]) => unknown {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the text is Ratchet's own
  return new Function(...parameters, body) as (...given: unknown[]) => unknown;
}
