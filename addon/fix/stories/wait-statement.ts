// Writes one wait of a new story's play function.
import { quote, writeWait, type CodeStyle, type Wait } from '../../diagnose/advice/wait';
import type { StateWait } from '../../flow/sweep/state-query';
import { hasImport } from '../imports';
import type { SourceFile } from '../source-file';

/** `canvasElement` gives the name under which the function has that element. */
export function statementFor(
  file: SourceFile,
  wait: Wait | StateWait,
  given: CodeStyle,
  canvasElement: () => string,
): string {
  if (wait.type !== 'appears') return writeWait(wait, given);
  const { query, inPortal, timeout, isSeveral, isSelector, isDisabled } = wait as StateWait;
  const imported = given.use;
  const inBody = (name: string): string =>
    `${hasImport(file, 'screen') ? 'screen' : `${imported('within')}(document.body)`}.${name}`;
  const style = inPortal ? { ...given, query: inBody } : given;
  const until = (found: string, check: string): string =>
    `await ${imported('waitFor')}(() => ${imported('expect')}(${found}).${check}()${timeout ? `, { timeout: ${timeout} }` : ''})`;
  if (isSelector && query.by !== 'Role') {
    const selector = query.text.includes('"') ? quote(query.text) : style.quote(query.text);
    return until(`${inPortal ? 'document' : canvasElement()}.querySelector(${selector})`, 'toBeInTheDocument');
  }
  // `findBy` would find a button at once, before it is disabled.
  if (isDisabled && query.by === 'Role')
    return until(
      `${style.query('getByRole')}(${style.quote(query.role)}, { name: ${style.quote(query.name!)} })`,
      'toBeDisabled',
    );
  const count = (name: string): number => file.text.split(`).${name}(`).length;
  // What is in a portal often fades in.
  const matcher = !inPortal && count('toBeVisible') > count('toBeInTheDocument') ? 'toBeVisible' : 'toBeInTheDocument';
  const found = writeWait({ ...wait, inPortal: false }, style);
  return hasImport(file, 'expect') && !isSeveral ? `await expect(${found}).${matcher}()` : found;
}
