// `npm run roles`: writes the table of implicit ARIA roles from aria-query, which Testing Library reads them from too.
// The whole library is too large to load with every test file, so the table has only the roles that the addon uses.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ariaQuery from 'aria-query';
import { format, resolveConfig } from 'prettier';
import { ROOT } from './source.mjs';

export const TABLE = join(ROOT, 'addon/trace/element-roles.ts');

const USED = `button checkbox combobox dialog form heading img link list listbox listitem navigation option presentation
  progressbar radio searchbox slider spinbutton status table textbox`.split(/\s+/);

/** An attribute's exact value, `true` for any value, or `false` for none. */
const wanted = ({ value, constraints = [] }) => value ?? !constraints.includes('undefined');

export async function tableText() {
  const byTag = {};
  for (const [{ name, attributes = [] }, roles] of ariaQuery.elementRoles.entries()) {
    const [role] = roles;
    if (!USED.includes(role)) continue;
    const entry = [role, Object.fromEntries(attributes.map((one) => [one.name, wanted(one)]))];
    const entries = (byTag[name] ??= []);
    if (!entries.some((other) => JSON.stringify(other) === JSON.stringify(entry))) entries.push(entry);
  }
  const exactness = ([, attributes]) => Object.values(attributes).filter((value) => typeof value === 'string').length;
  for (const entries of Object.values(byTag)) entries.sort((a, b) => exactness(b) - exactness(a));
  const text = `// Written by \`npm run roles\` from aria-query. Do not edit.

/** By tag: each role with the attributes that it needs, as an exact value, \`true\` for any or \`false\` for none. */
export const ELEMENT_ROLES: Record<string, [role: string, attributes: Record<string, string | boolean>][]> =
${JSON.stringify(byTag)};`;
  return format(text, { ...(await resolveConfig(TABLE)), filepath: TABLE });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(TABLE, await tableText());
