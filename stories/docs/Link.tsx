import { AnchorMdx, DocsContext } from '@storybook/blocks';
import { useContext, type MouseEvent, type ReactNode } from 'react';

/**
 * A link in a docs page. The page is in `iframe.html`, so a new tab would open `?path=…` there, without the manager.
 * A plain click still passes the query alone, which keeps the folder that the Storybook is served from.
 */
export default function Link({ href = '', children }: { href?: string; children?: ReactNode }): ReactNode {
  const { channel } = useContext(DocsContext);
  function onClick(event: MouseEvent) {
    if (event.button !== 0 || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    channel.emit('navigateUrl', href);
  }
  return (
    <AnchorMdx target="_self" {...(href.startsWith('?') ? { href: `./${href}`, onClick } : { href })}>
      {children}
    </AnchorMdx>
  );
}
