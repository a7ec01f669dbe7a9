import type { ReactElement } from 'react';
import { useQuery } from './use-query';

/** The link with another address of Storybook, given as it may be typed or copied. Undefined if that is no address. */
function movedTo(link: string, typed: string): string | undefined {
  const address = /^[a-z]+:\/\//i.test(typed) ? typed : `http://${typed}`;
  const url = typed !== '' && URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  return url.origin + url.pathname.replace(/\/(?:iframe\.html)?$|(?<!\.html)$/, '/') + link.replace(/^[^?]*/, '');
}

/** A hunt in CI reaches Storybook at an address that the reader's browser cannot, so the reader can give another. */
export function ReplayLink({ url }: { url: string }): ReactElement {
  const [address, setAddress] = useQuery('storybook');
  const link = movedTo(url, address.trim()) ?? url;
  return (
    <>
      <a href={link} rel="noreferrer">
        {link}
      </a>
      <label className="report-address">
        Your Storybook is at{' '}
        <input
          className="atl-field"
          placeholder={url.replace(/\?.*/, '')}
          value={address}
          onChange={({ target }) => setAddress(target.value)}
        />
      </label>
    </>
  );
}
