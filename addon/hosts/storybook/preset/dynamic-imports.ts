import { init, parse } from 'es-module-lexer';
import { IMPORT_GLOBAL } from '../../../record/probes/imports';

const FOLLOW = '__actTimelineImport';
/** A function declaration is hoisted, so we can append it without shifting any lines. A worker has no recorder. */
const DECLARATION = `\nfunction ${FOLLOW}(module, name) { return globalThis.${IMPORT_GLOBAL}?.(module, name) ?? module; }\n`;

/** Passes each `import()` through the recorder, without shifting any lines. Returns undefined if the code has none. */
export async function withFollowedImports(code: string): Promise<string | undefined> {
  if (!/\bimport\s*\(/.test(code)) return undefined;
  await init;
  let imports: ReturnType<typeof parse>[0];
  try {
    [imports] = parse(code);
  } catch {
    // Vite reports the syntax error itself.
    return undefined;
  }
  const insertions = imports
    .filter(({ d }) => d >= 0)
    .flatMap(({ ss, se, n }) => [
      { at: ss, text: `${FOLLOW}(` },
      { at: se, text: n === undefined ? ')' : `, ${JSON.stringify(JSON.stringify(n))})` },
    ])
    .sort((a, b) => b.at - a.at);
  if (insertions.length === 0) return undefined;
  return insertions.reduce((text, { at, text: more }) => text.slice(0, at) + more + text.slice(at), code) + DECLARATION;
}

/** A Vite plugin that lets the recorder see the project's `import()` calls. */
export const dynamicImports = {
  name: 'act-timeline:dynamic-imports',
  enforce: 'post',
  async transform(code: string, id: string): Promise<{ code: string; map: null } | null> {
    if (/node_modules|virtual:|^\0|\.(?:html|css)\b/.test(id)) return null;
    const followed = await withFollowedImports(code);
    return followed === undefined ? null : { code: followed, map: null };
  },
};
