import axios from 'axios';
import { useEffect, useState, type ReactNode } from 'react';
import { Failure } from './Failure';

export interface Plan {
  name: string;
  price: { cents: number; per: 'month' | 'year' };
  limits: { boats: number };
}

/** A table of plans, which it loads through axios. The header is there from the start. */
export function PlanTable(): ReactNode {
  const [plans, setPlans] = useState<Plan[]>();
  const [failed, setFailed] = useState(false);

  useEffect(() => {
    const controller = new AbortController();
    axios.get<Plan[]>('/api/plans', { signal: controller.signal }).then(
      ({ data }) => setPlans(data),
      (reason: unknown) => {
        if (!axios.isCancel(reason)) setFailed(true);
      },
    );
    return () => controller.abort();
  }, []);

  return (
    <section className="card">
      <table aria-label="Plans" aria-busy={!plans && !failed}>
        <thead>
          <tr>
            <th scope="col">Plan</th>
            <th scope="col">Boats</th>
            <th scope="col">Price</th>
          </tr>
        </thead>
        <tbody>
          {plans?.map(({ name, price, limits }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{limits.boats}</td>
              <td>{`€${(price.cents / 100).toFixed(2)} a ${price.per}`}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {failed && <Failure>The plans could not be loaded.</Failure>}
    </section>
  );
}
