interface DiffRow {
  type: 'file' | 'gap' | 'added' | 'removed' | 'same';
  text: string;
  /** In the file as it is now. An added line has none. */
  line?: number;
}

/** The lines of a unified diff, with a row for each stretch that it skips between two changes. */
export function diffRows(diff: string): DiffRow[] {
  const rows: DiffRow[] = [];
  let next: number | undefined;
  for (const text of diff.split(/\r?\n/)) {
    const start = /^@@ -(\d+)/.exec(text)?.[1];
    if (text.startsWith('+++ b/')) {
      rows.push({ type: 'file', text: text.slice('+++ b/'.length) });
      next = undefined;
    } else if (start !== undefined) {
      const skipped = next === undefined ? 0 : Number(start) - next;
      if (skipped > 0) rows.push({ type: 'gap', text: `… ${skipped} ${skipped === 1 ? 'line' : 'lines'}` });
      next = Number(start);
    } else if (next !== undefined && /^[-+ ]/.test(text) && !text.startsWith('--- a/')) {
      if (text.startsWith('+')) rows.push({ type: 'added', text });
      else rows.push({ type: text.startsWith('-') ? 'removed' : 'same', text, line: next++ });
    }
  }
  return rows;
}
