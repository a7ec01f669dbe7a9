import type { ReactNode } from 'react';

/** The part of `LazyForecast` that comes in a chunk of its own. */
export default function Forecast(): ReactNode {
  return <p>South-west 4, easing later.</p>;
}
