import type * as t from '@babel/types';
import MagicString from 'magic-string';
import { importEdits, type Import } from './imports';
import type { Callable, SourceFile } from './source-file';
import { withoutUnusedNames } from './unused-names';

/** Replaces a range of a file's text, which may be empty. */
interface Edit {
  file: SourceFile;
  start: number;
  end: number;
  text: string;
}

interface Body {
  file: SourceFile;
  callable: Callable;
}

/** One way to repair a finding. */
export class Repair {
  readonly edits: Edit[] = [];
  readonly imports: Import[] = [];
  /** The nodes that have been dealt with, since a helper can be reached twice. */
  readonly done = new Set<t.Node>();

  /** The functions that it makes async, other than callbacks. All of their callers have to be found and run. */
  readonly helpers: Body[] = [];
  /** The tests, hooks and play functions that call those helpers. */
  readonly callers: Body[] = [];
  /** Why the edit may be unsafe, such as a caller that cannot be found. */
  unsafeReason?: string;

  insert(file: SourceFile, at: number, text: string): this {
    return this.replace(file, { start: at, end: at }, text);
  }

  replace(file: SourceFile, { start, end }: Pick<t.Node, 'start' | 'end'>, text: string): this {
    this.edits.push({ file, start: start!, end: end!, text });
    return this;
  }

  get changesSignature(): boolean {
    return this.helpers.length > 0;
  }

  get files(): SourceFile[] {
    return [...new Set(this.edits.map(({ file }) => file))];
  }
}

const isSameEdit = (a: Edit, b: Edit): boolean =>
  a.file === b.file && a.start === b.start && a.end === b.end && a.text === b.text;

const addsWait = ({ start, end, text }: Edit): boolean => start === end && /await .*\(/.test(text);

/** Whether two repairs cannot both be made, because they change the same text or put two waits in one place. */
export const conflict = (first: Repair, second: Repair): boolean =>
  first.edits.some((a) =>
    second.edits.some(
      (b) =>
        a.file === b.file &&
        !isSameEdit(a, b) &&
        ((a.start < b.end && b.start < a.end) || (a.start === b.start && addsWait(a) && addsWait(b))),
    ),
  );

/** The new text of each file that these repairs change. An edit that several of them have is made once. */
export function applyRepairs(repairs: readonly Repair[]): Map<SourceFile, string> {
  const all = repairs.flatMap(({ edits }) => edits);
  const texts = new Map<SourceFile, string>();
  for (const file of new Set(all.map((edit) => edit.file))) {
    const imports = repairs.flatMap((repair) => repair.imports).filter((one) => one.file === file);
    const edits = [...importEdits(file, imports), ...all.filter((edit) => edit.file === file)];
    const text = new MagicString(file.text);
    const distinct = edits.filter((edit, at) => edits.findIndex((other) => isSameEdit(edit, other)) === at);
    // Replacements go first, because MagicString's `overwrite` discards what was inserted at the ends of its range.
    for (const { start, end, text: written } of distinct) {
      if (start < end && written) text.overwrite(start, end, written);
      else if (start < end) text.remove(start, end);
    }
    for (const { start, end, text: written } of distinct) if (start === end) text.appendLeft(start, written);
    texts.set(file, withoutUnusedNames(file, text.toString()));
  }
  return texts;
}
