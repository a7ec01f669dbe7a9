import { useEffect, useRef, useState, type ReactElement } from 'react';

/** Shows `text`, `delay` ms after a click. */
export function Greeting({ delay, text = 'Hello' }: { delay: number; text?: string }): ReactElement {
  const [greeting, setGreeting] = useState('Loading');
  const timer = useRef<number>(undefined);
  const greet = () => (timer.current = window.setTimeout(() => setGreeting(text), delay));
  useEffect(() => () => clearTimeout(timer.current), []);
  return (
    <>
      <button onClick={greet}>Greet</button>
      <p>{greeting}</p>
    </>
  );
}

/** A play function that ends in the task of its click, so the greeting is late however slow the machine is. */
export const clickOnly = ({ canvasElement }: { canvasElement: HTMLElement }): void =>
  canvasElement.querySelector('button')!.click();
