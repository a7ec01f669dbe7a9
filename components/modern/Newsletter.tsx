import { useActionState, type ReactNode } from 'react';
import { send } from '../api';
import { Failure } from '../Failure';

type Outcome = { subscribed: string } | 'failed' | undefined;

function subscribe(_: Outcome, fields: FormData): Promise<Outcome> {
  const email = String(fields.get('email'));
  return send('/api/subscriptions', { email }).then(
    () => ({ subscribed: email }),
    () => 'failed',
  );
}

/** A form whose action keeps its own result and pending state. */
export function Newsletter(): ReactNode {
  const [outcome, action, pending] = useActionState(subscribe, undefined);

  return (
    <form className="card" action={action}>
      <label className="field">
        Email
        <input name="email" type="email" required />
      </label>
      <button disabled={pending}>{pending ? 'Subscribing…' : 'Subscribe'}</button>
      {outcome === 'failed' && <Failure>You could not be subscribed.</Failure>}
      {typeof outcome === 'object' && (
        <p role="status" className="success">
          Subscribed {outcome.subscribed}.
        </p>
      )}
    </form>
  );
}
