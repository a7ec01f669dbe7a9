import { ELEMENT_ROLES } from './element-roles';

/** An element's ARIA role, judged only from its tag and attributes, so it works for live elements and snapshots. */
export function roleOf(tag: string, attribute: (name: string) => string | null | undefined): string | undefined {
  const explicit = attribute('role');
  if (explicit) return explicit.split(' ', 1)[0];
  if (!Object.hasOwn(ELEMENT_ROLES, tag)) return undefined;
  const fits = ([name, wanted]: [string, string | boolean]): boolean => {
    const value = attribute(name) ?? undefined;
    return typeof wanted === 'string' ? value?.toLowerCase() === wanted : (value !== undefined) === wanted;
  };
  const [role] = ELEMENT_ROLES[tag]!.find(([, attributes]) => Object.entries(attributes).every(fits)) ?? [];
  return role === 'presentation' ? undefined : role;
}
