import { useEffect, useState, type ReactElement } from 'react';

/** Shows `text` after `delay` ms. */
export function Greeting({ delay, text = 'Hello' }: { delay: number; text?: string }): ReactElement {
  const [greeting, setGreeting] = useState('Loading');
  useEffect(() => {
    const timer = setTimeout(() => setGreeting(text), delay);
    return () => clearTimeout(timer);
  }, [delay, text]);
  return <p>{greeting}</p>;
}
