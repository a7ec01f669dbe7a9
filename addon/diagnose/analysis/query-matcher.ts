import type { EventOf, ElementSummary } from '../../trace/events';

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const PATTERN = String.raw`/(?:[^/\\]|\\.)+/[a-z]*`;
const BY_TEXT = new RegExp(String.raw`By(?:Text|AltText|LabelText)\((${STRING}|${PATTERN})`);
const BY_ROLE = new RegExp(String.raw`ByRole\("(\w+)"(?:.*?\bname"?: ?(${STRING}|${PATTERN}))?`);
// A query inside `waitFor` is not recorded as a step, so only its error message says what it looked for.
const NO_TEXT = /^Unable to find an element with the text: (.+?)(?: \(normalized from .*)?\. This could be/;
const NO_ROLE = /^Unable to find (?:role=|an accessible element with the role )"(\w+)"(?: and name (?:(".*")|`(.*)`))?/;

function matcher(written: string): (text: string | undefined) => boolean {
  try {
    const [, source, flags] = /^\/(.+)\/([a-z]*)$/.exec(written) ?? [];
    const wanted: string | RegExp = source
      ? new RegExp(source, flags)
      : written.startsWith('"')
        ? JSON.parse(written)
        : written;
    return (text) => text !== undefined && (typeof wanted === 'string' ? text === wanted : text.search(wanted) >= 0);
  } catch {
    // A truncated preview may not parse.
    return () => false;
  }
}

/** Returns a test for the elements that a query or wait looked for, or undefined if its label and error do not say. */
export function queryMatcher({
  label,
  error = '',
}: EventOf<'step'>): ((element: ElementSummary) => boolean) | undefined {
  const text = (BY_TEXT.exec(label) ?? NO_TEXT.exec(error))?.[1];
  if (text !== undefined) {
    const matches = matcher(text);
    return (element) =>
      matches(label.includes('ByAltText') || label.includes('ByLabelText') ? element.name : element.text);
  }
  const [, role, quoted, pattern] = BY_ROLE.exec(label) ?? NO_ROLE.exec(error) ?? [];
  if (role === undefined) return undefined;
  const name = quoted ?? pattern;
  const matches = name === undefined ? () => true : matcher(name);
  return (element) => element.role === role && matches(element.name ?? element.text);
}
