const DECLARATION =
  /(?:const|let|var|,)\s*(\[(?:[^[\]]|\[[^[\]]*\])*\]|\{[^{}]*\}|[\w$]+)\s*(?::(?:(?!\b(?:const|let|var)\b)[^=;])+)?=\s*(?:[\w$]+\.)?$/;
/** A formatter can spread `const [value, setValue] =` over several lines above the hook's call. */
const MAX_DECLARATION_LINES = 12;

/** The name of the state for the hook call at this position. `line` counts from 1, and `column` from 0. */
export function stateName(lines: readonly string[], line: number, column: number): string | undefined {
  const text = lines[line - 1] ?? '';
  // Some source maps give no columns, and some point into the hook's name.
  const calls = [...text.matchAll(/\buse[A-Z][\w$]*(?=\s*[(<])/g)];
  const call = calls.find(({ index, 0: name }) => index + name.length >= column) ?? calls.at(-1);
  if (!call) return undefined;
  const before = [
    ...lines.slice(Math.max(0, line - 1 - MAX_DECLARATION_LINES), line - 1),
    text.slice(0, call.index),
  ].join('\n');
  const pattern = DECLARATION.exec(before.slice(-500))?.[1];
  const hook = /^use(State|Reducer|SyncExternalStore)$/.test(call[0]) ? undefined : call[0];
  if (!pattern || pattern.startsWith('{')) return hook;
  if (!pattern.startsWith('[')) return pattern;
  const [, value, setter] = /^\[\s*([\w$]+)?[^,]*(?:,\s*([\w$]+))?/.exec(
    pattern.replace(/(?!^)[[{].*[\]}](?!$)/s, ''),
  )!;
  return value ?? setter?.replace(/^set([A-Z])/, (_, initial: string) => initial.toLowerCase()) ?? hook;
}

/** The name of an anonymous component, from the `const Name = memo(…)` that contains this line. */
export function componentName(lines: readonly string[], line: number): string | undefined {
  const opening = lines
    .slice(0, line)
    .findLast((text) => /^(?:export\s+)?(?:const|let|var|function|class|default)\b/.test(text));
  return /^(?:export\s+)?(?:const|let|var)\s+([A-Z][\w$]*)/.exec(opening ?? '')?.[1];
}

/** The function that is called at a position, such as `api.load`. A source map may point at any part of that name. */
export function calleeName(lines: readonly string[], line: number, column: number): string | undefined {
  const calls = [
    ...(lines[line - 1] ?? '').slice(0, 500).matchAll(/([\w$]+(?:\??\.[\w$]+)*)(?:\?\.)?(?:<[^()]*>)?\(/g),
  ];
  return calls.find(({ index, 0: call }) => index + call.length > column)?.[1]?.replace(/^(this\.)?(props\.)?/, '');
}
