/** So many characters of a typed secret are masked wherever they stand together. */
const RUN = 6;
const MAX_RUNS = 20_000;
/** A test's password often holds one of these words, and the application's own text and URLs do too. */
const COMMON_WORD = /^(?:p?assword?|secret)$/i;

/** Finds the parts of what was typed into secret fields: typing sends each prefix through state, URLs and errors. */
export class TypedSecrets {
  readonly runs = new Set<string>();

  add(spelling: string): void {
    for (let at = 0; at + RUN <= spelling.length && this.runs.size < MAX_RUNS; at++) {
      this.runs.add(spelling.slice(at, at + RUN));
    }
  }

  redact(text: string, mask: string): string {
    if (this.runs.size === 0) return text;
    let result = '';
    let copied = 0;
    for (let start = 0; start + RUN <= text.length; start++) {
      if (!this.runs.has(text.slice(start, start + RUN))) continue;
      let end = start + RUN;
      while (end < text.length && this.runs.has(text.slice(end + 1 - RUN, end + 1))) end++;
      if (!COMMON_WORD.test(text.slice(start, end))) {
        if (start > copied || copied === 0) result += text.slice(copied, start) + mask;
        copied = end;
      }
      start = end - RUN;
    }
    return result + text.slice(copied);
  }
}
