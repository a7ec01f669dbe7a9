import { absolutifyURLs, stringifyRule } from 'rrweb-snapshot';

/** A piece of CSS. Its text is built only if the snapshot is kept. */
export type Css = () => string;

interface Piece {
  rules: CSSRule[];
  css: Css;
}

/** When one rule changes its whole piece is stored again, so pieces are kept small. */
const MAX_RULES_PER_PIECE = 64;
const pieces = new WeakMap<CSSRule, Piece>();
const known = new WeakMap<CSSStyleSheet, { length: number; last: CSSRule | undefined; css: Css[] }>();
const NONE: Css[] = [];

function once(make: () => string): Css {
  let text: string | undefined;
  return () => (text ??= make());
}

/** Splits rules into pieces, and reuses each unchanged piece, so that a growing sheet is stored only once. */
function cut(rules: CSSRule[], base: string): Css[] {
  const css: Css[] = [];
  for (let start = 0; start < rules.length;) {
    let piece = pieces.get(rules[start]!);
    if (!piece?.rules.every((rule, offset) => rule === rules[start + offset])) {
      let end = start + 1;
      while (end < Math.min(rules.length, start + MAX_RULES_PER_PIECE) && !pieces.has(rules[end]!)) end++;
      const own = rules.slice(start, end);
      piece = { rules: own, css: once(() => own.map((rule) => stringifyRule(rule, base)).join('')) };
      pieces.set(own[0]!, piece);
    }
    css.push(piece.css);
    start += piece.rules.length;
  }
  return css;
}

/** A sheet's current rules, as the same array until they change. Undefined if the page may not read them. */
export function rulesOf(sheet: CSSStyleSheet | null): Css[] | undefined {
  if (!sheet) return undefined;
  if (sheet.disabled) return NONE;
  let rules: CSSRuleList;
  try {
    rules = sheet.cssRules;
  } catch {
    return undefined;
  }
  const { length } = rules;
  const last = rules[length - 1];
  let entry = known.get(sheet);
  if (!entry || entry.length !== length || entry.last !== last) {
    entry = { length, last, css: cut([...rules], sheet.href ?? document.baseURI) };
    known.set(sheet, entry);
  }
  return entry.css;
}

/** Keeps CSS as its original text, because the browser leaves values out when it serializes shorthands with `var()`. */
export const writtenCss = (text: string): Css[] => [once(() => absolutifyURLs(text, document.baseURI))];

export type Fetch = (url: string) => Promise<Response>;

const linked = new WeakMap<CSSStyleSheet, { rules: Css[]; css: Css[] }>();

/**
 * Uses a linked sheet's file text, for the same reason. Falls back on its rules until that loads, or if they change.
 */
export function linkedCss(sheet: CSSStyleSheet | null, fetch: Fetch): Css[] | undefined {
  const rules = rulesOf(sheet);
  const href = sheet?.href;
  if (!rules?.length || !href) return rules;
  let entry = linked.get(sheet);
  if (!entry) {
    let source: Css | undefined;
    fetch(href)
      .then(async (response) => {
        const text = await response.text();
        // With `@import` we keep using the rules, since only they include the imported CSS.
        if (response.ok && response.headers.get('content-type')?.includes('css') && !text.includes('@import')) {
          source = once(() => absolutifyURLs(text, href));
        }
      })
      .catch(() => {});
    linked.set(sheet, (entry = { rules, css: [() => source?.() ?? rules.map((css) => css()).join('')] }));
  }
  return entry.rules === rules ? entry.css : rules;
}
