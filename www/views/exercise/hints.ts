/** The hints of an exercise: the lines `// hint: text` of its goals, in order. */

export function hintsIn(goals: string): string[] {
  return [...goals.matchAll(/^[ \t]*\/\/[ \t]*hint:[ \t]*(\S.*)$/gim)].map(([, text = ""]) => text);
}
