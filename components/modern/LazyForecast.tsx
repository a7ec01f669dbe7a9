import { lazy, Suspense, type ReactNode } from 'react';
import { Loading } from '../Loading';

const Forecast = lazy(() => import('./Forecast'));

/** Loads its content's code on first use. */
export function LazyForecast(): ReactNode {
  return (
    <section className="card">
      <h2>Forecast</h2>
      <Suspense fallback={<Loading>Loading forecast…</Loading>}>
        <Forecast />
      </Suspense>
    </section>
  );
}
