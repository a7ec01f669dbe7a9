// A test must not wait for text that comes from the clock or from a random value. Text that the project's files spell
// out is the same in every run.
import { filesOf } from '../trace/code';
import type { Trace } from '../trace/trace';
import { testLines } from './place';

/** A file that mentions one of these may choose or build a text differently on another day, or in another run. */
const VARIES = /\b(?:Date|Temporal|DateTime\w*|dayjs|moment|date-fns|luxon|random\w*|faker|uuid\w*|nanoid)\b/;
/** Translations spell these out, and the calendar picks among them. */
const CALENDAR =
  /\b(?:(?:mon|tues|wednes|thurs|fri|satur|sun|to|yester)day|tomorrow|ago|jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?|20\d\d)\b/i;
/** Even for a fixed moment, these depend on the machine's time zone and locale. */
const TIME_OR_DATE = /\d[:/]\d/;

/** Returns a function that says whether this test may wait for a text. `texts` are the project's files, by name. */
export function stableTextIn(trace: Trace, texts: ReadonlyMap<string, string>): (text: string) => boolean {
  const read = (names: Iterable<string>): string[] => [...new Set(names)].map((name) => texts.get(name) ?? '');
  const own = read(testLines(trace).map(({ file }) => file));
  const mayVary = read(filesOf(trace)).some((source) => VARIES.test(source));
  const all = [...texts.values()];
  return (text) => {
    const isQuotedIn = (source: string): boolean => [...'"\'`'].some((mark) => source.includes(mark + text + mark));
    if (TIME_OR_DATE.test(text)) return false;
    if (own.some(isQuotedIn)) return true;
    if (CALENDAR.test(text)) return false;
    // Any file has some short number in it.
    if (/\p{L}/u.test(text) && all.some((source) => source.includes(text) && !VARIES.test(source))) return true;
    const words = text.match(/[\p{L}\p{N}]{3,}/gu) ?? [];
    return !mayVary && words.every((word) => all.some((source) => source.includes(word)));
  };
}
