import { type AnyNode, type ObjectExpression, parse, type Program, type Token, tokTypes } from 'acorn';

/** The members of a task that only the moves use, those that every solver may use, and those that nothing rests on. */
const MEMBERS = {
  moves: ['moves', 'guide', 'cooling', 'copy', 'parameters', 'firstAnswer'],
  shared: ['prepare'],
  idle: ['draw', 'generator'],
};

const SYNTAX = {
  ecmaVersion: 'latest',
  allowAwaitOutsideFunction: true,
  allowReturnOutsideFunction: true,
} as const;

/** The text of task.ts that each of its parts rests on, without comments or layout. */
export interface ModuleParts {
  rules: string;
  moves: string;
  solver(name: string): string;
}

type Range = Pick<AnyNode, 'start' | 'end'>;

function isWithin(inner: Range, outer: Range): boolean {
  return inner.start >= outer.start && inner.end <= outer.end;
}

interface Definition {
  object: ObjectExpression;
  isModel: boolean;
}

/** What is written out in the call of `defineTask` or `defineModel`. Undefined if the task is made in any other way. */
function definitionIn(node: unknown, code: string): Definition | undefined {
  if (typeof node !== 'object' || node === null) return undefined;
  const call = node as AnyNode;
  if (call.type === 'CallExpression') {
    const kind = /\bdefine(Task|Model)\)?$/.exec(code.slice(call.callee.start, call.callee.end))?.[1];
    const object = call.arguments.find((argument) => argument.type === 'ObjectExpression');
    if (kind) return object && { object, isModel: kind === 'Model' };
  }
  return Object.values(node).reduce<Definition | undefined>(
    (found, child) => found ?? definitionIn(child, code),
    undefined,
  );
}

function membersOf(node: AnyNode | undefined): Map<string, AnyNode> {
  const properties = node?.type === 'ObjectExpression' ? node.properties : [];
  return new Map(
    properties.flatMap((property) => {
      if (property.type !== 'Property' || property.computed) return [];
      const { key, value } = property;
      return [
        [
          key.type === 'Identifier' ? key.name : key.type === 'Literal' ? String(key.value) : '',
          value,
        ] as const,
      ];
    }),
  );
}

/** A model's shape and terms are its rules, unless it decodes what it searches into an answer for its own judge. */
function membersOfMoves(isModel: boolean, members: Map<string, AnyNode>): string[] {
  if (!isModel) return ['shape', ...MEMBERS.moves];
  const isDecoded = members.has('decode') && members.has('judge');
  return isDecoded ? ['shape', 'model', 'decode', ...MEMBERS.moves] : MEMBERS.moves;
}

/** What a statement declares. One that may do anything else declares nothing, and so always counts. */
function namesDeclaredBy(statement: Program['body'][number], code: string): string[] {
  if (statement.type === 'FunctionDeclaration' || statement.type === 'ClassDeclaration')
    return [statement.id.name];
  if (
    statement.type !== 'VariableDeclaration' ||
    /\bexports\./.test(code.slice(statement.start, statement.end))
  )
    return [];
  const names = statement.declarations.map(({ id }) => (id.type === 'Identifier' ? id.name : ''));
  return names.includes('') ? [] : names;
}

/** Splits a compiled task.ts, which holds the rules and the solvers side by side. What cannot be placed is part of the rules. */
export function partsOfModule(code: string): ModuleParts {
  const tokens: Token[] = [];
  let program: Program;
  try {
    program = parse(code, { ...SYNTAX, onToken: tokens });
  } catch {
    return { rules: code, moves: code, solver: () => code };
  }
  const statements = program.body.map((node) => ({ node, names: namesDeclaredBy(node, code) }));
  const { object: definition, isModel = false } = definitionIn(program, code) ?? {};
  const members = membersOf(definition);
  const ofMoves = membersOfMoves(isModel, members);
  const pick = (names: string[]): AnyNode[] => names.flatMap((name) => members.get(name) ?? []);
  const solvers = membersOf(members.get('solvers'));
  const apart = pick([...ofMoves, ...MEMBERS.shared, ...MEMBERS.idle, 'solvers']);
  const textOf = (token: Token): string => code.slice(token.start, token.end);
  const tokensIn = (range: Range): Token[] => tokens.filter((token) => isWithin(token, range));
  // A member's key and comma go with it, so that adding a member changes no other part.
  const cuts =
    definition?.properties.filter((one) => one.type === 'Property' && apart.includes(one.value)) ?? [];
  const isKept = (token: Token): boolean =>
    token.type !== tokTypes.comma && !cuts.some((cut) => isWithin(token, cut));

  /** The given members, what always counts, and the declarations that those use. */
  function restingOn(own: AnyNode[]): string {
    const pieces = own.map(tokensIn);
    let unused = statements.filter(({ names }) => names.length > 0);
    for (const { node, names } of statements)
      if (names.length === 0) pieces.push(tokensIn(node).filter(isKept));
    // The loop also visits what is added on the way.
    for (const piece of pieces) {
      const words = new Set(piece.map(textOf));
      const used = unused.filter(({ names }) => names.some((name) => words.has(name)));
      unused = unused.filter((one) => !used.includes(one));
      pieces.push(...used.map(({ node }) => tokensIn(node).filter(isKept)));
    }
    return pieces.map((piece) => piece.map(textOf).join(' ').replaceAll(' ; ', '\n')).join('\n');
  }

  return {
    rules: restingOn([]),
    moves: restingOn(pick([...ofMoves, ...MEMBERS.shared])),
    solver: (name) =>
      restingOn([...pick(MEMBERS.shared), ...[solvers.get(name) ?? pick(['solvers'])].flat()]),
  };
}
