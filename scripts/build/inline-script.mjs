/** Vitest fills its page's `{name}` placeholders from a plain object, which has these too. */
const PLACEHOLDER = new RegExp(`\\{(${Object.getOwnPropertyNames(Object.prototype).join('|')})\\}`);

/**
 * Makes a script safe to stand in the preview's <head>. Storybook puts it there with String.replace, which gives
 * `$$`, `$&`, `$'` and "$`" a meaning. The escape for `$` means the same in an identifier and in a string.
 */
export function inlineScript(code) {
  const breaking = /<\/script|<!--/i.exec(code) ?? PLACEHOLDER.exec(code);
  if (breaking) throw new Error(`An inline script cannot hold "${breaking[0]}".`);
  return code.replace(/\$(?=[$&'`])/g, '\\u0024');
}
