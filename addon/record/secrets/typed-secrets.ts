/** Any part of a typed secret that is this long is masked wherever it appears. */
const FRAGMENT_LENGTH = 6;
/** Each character of a secret adds a fragment, so this bounds memory when a very long text is pasted. */
const MAX_FRAGMENTS = 20_000;
/** A test's password often holds one of these words, and the application's own text and URLs do too. */
const COMMON_WORD = /^(?:p?assword?|secret)$/i;

/** Finds substrings of what was typed into secret fields, since typing sends each prefix to state, URLs and errors. */
export class TypedSecrets {
  readonly fragments = new Set<string>();

  add(spelling: string): void {
    for (let at = 0; at + FRAGMENT_LENGTH <= spelling.length && this.fragments.size < MAX_FRAGMENTS; at++) {
      this.fragments.add(spelling.slice(at, at + FRAGMENT_LENGTH));
    }
  }

  redact(text: string, mask: string): string {
    if (this.fragments.size === 0) return text;
    let result = '';
    let copied = 0;
    for (let start = 0; start + FRAGMENT_LENGTH <= text.length; start++) {
      if (!this.fragments.has(text.slice(start, start + FRAGMENT_LENGTH))) continue;
      let end = start + FRAGMENT_LENGTH;
      while (end < text.length && this.fragments.has(text.slice(end + 1 - FRAGMENT_LENGTH, end + 1))) end++;
      if (!COMMON_WORD.test(text.slice(start, end))) {
        if (start > copied || copied === 0) result += text.slice(copied, start) + mask;
        copied = end;
      }
      start = end - FRAGMENT_LENGTH;
    }
    return result + text.slice(copied);
  }
}
