import { useInsertionEffect } from 'react';

const added = new Set<string>();

/** Adds a pane's stylesheet to the page, once. */
export function useStylesheet(css: string): void {
  useInsertionEffect(() => {
    if (added.has(css)) return;
    added.add(css);
    document.head.append(Object.assign(document.createElement('style'), { textContent: css }));
  }, [css]);
}
