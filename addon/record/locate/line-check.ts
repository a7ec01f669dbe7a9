import type { Source } from '../../trace/events';
import { entryOf } from '../core/entry-of';

/** What is known of the code at a step's line. */
export interface StepCode {
  lines(): readonly string[];
  /** The line made the call directly, and not through a library. */
  isDirect: boolean;
}

interface Tally {
  right: Set<number>;
  doubtful: Set<number>;
  isWrong: boolean;
}

const NO_CALL = /^\s*(?:import\s|\/\/|[^(]*$)/;

/** Detects wrong source maps by checking that each step's line contains the expected call. */
export class LineCheck {
  private readonly files = new Map<string, Tally>();

  add(name: string, { file, line }: Source, { lines, isDirect }: StepCode): void {
    const all = lines();
    if (all.length === 0) return;
    const tally = entryOf(this.files, file, (): Tally => ({ right: new Set(), doubtful: new Set(), isWrong: false }));
    const callee = name.replace(/^.*\./, '');
    const text = all[line - 1] ?? '';
    if (text.toLowerCase().includes(callee.toLowerCase()) && !/^\s*import\s/.test(text)) tally.right.add(line);
    else if (NO_CALL.test(text)) tally.isWrong = true;
    // The function may have been imported under another name, so one such line proves nothing.
    else if (isDirect && all.some((other) => other.includes(`${callee}(`))) tally.doubtful.add(line);
  }

  /** The files whose lines cannot be trusted. */
  get untrusted(): string[] {
    return [...this.files]
      .filter(([, { right, doubtful, isWrong }]) => isWrong || doubtful.size > Math.max(1, right.size))
      .map(([file]) => file);
  }
}
