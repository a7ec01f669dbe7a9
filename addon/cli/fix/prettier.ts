import { createRequire } from 'node:module';
import { join } from 'node:path';
import { diffLines } from 'diff';

interface Prettier {
  getFileInfo(path: string, options: object): Promise<{ ignored: boolean }>;
  resolveConfig(path: string, options: object): Promise<object | null>;
  format(text: string, options: object): Promise<string> | string;
}

/** Formats the changed lines of a file's edited text. */
export type Format = (path: string, before: string, after: string) => Promise<string>;

/** The formatted text, but only in those places where it differs from the edited one on a line that the edit wrote. */
function onChangedLines(before: string, after: string, formatted: string): string {
  const isNew = diffLines(before, after).flatMap(({ added, removed, count }) =>
    removed ? [] : Array<boolean>(count).fill(added),
  );
  const parts = diffLines(after, formatted);
  let text = '';
  for (let at = 0, line = 0; at < parts.length; at++) {
    const { added, removed, value, count } = parts[at]!;
    const replacement = removed && parts[at + 1]?.added ? parts[++at]!.value : '';
    if (added) continue;
    text += removed && isNew.slice(line, line + count).every(Boolean) ? replacement : value;
    line += count;
  }
  return text;
}

/** The project's own Prettier, or nothing at all if it has none. */
export function projectFormat(project: string): Format {
  let prettier: Prettier;
  try {
    prettier = createRequire(join(project, 'package.json'))('prettier') as Prettier;
  } catch {
    return async (_path, _before, after) => after;
  }
  return async (path, before, after) => {
    try {
      const { ignored } = await prettier.getFileInfo(path, { ignorePath: join(project, '.prettierignore') });
      const config = await prettier.resolveConfig(path, { editorconfig: true });
      const format = async (text: string): Promise<string> =>
        prettier.format(text, { ...config, filepath: path, endOfLine: 'auto' });
      if (ignored) return after;
      // If the file was formatted already, formatting all of it changes only the edited lines.
      if ((await format(before)) === before) return await format(after);
      return config ? onChangedLines(before, after, await format(after)) : after;
    } catch {
      // Its config needs a plugin that is not installed.
      return after;
    }
  };
}
