import { useId, useState, type FormEvent, type ReactNode } from 'react';
import { send } from './api';
import { Failure } from './Failure';

/** Books a berth. The boat's name is required. */
export function SubmitForm(): ReactNode {
  const [status, setStatus] = useState<'editing' | 'invalid' | 'sending' | 'sent' | 'failed'>('editing');
  const problem = useId();

  async function submit(event: FormEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const boat = String(fields.get('boat')).trim();
    if (!boat) return setStatus('invalid');

    setStatus('sending');
    try {
      await send('/api/bookings', { boat, power: fields.has('power') });
      setStatus('sent');
    } catch {
      setStatus('failed');
    }
  }

  return (
    <form className="card" noValidate onSubmit={submit}>
      <h2>Book a berth</h2>
      <label className="field">
        Boat
        <input name="boat" required aria-invalid={status === 'invalid'} aria-describedby={problem} />
      </label>
      <label className="row">
        <input name="power" type="checkbox" />
        Shore power
      </label>
      <div id={problem} hidden={status !== 'invalid'}>
        {status === 'invalid' && <Failure>Enter the name of the boat.</Failure>}
      </div>
      <button disabled={status === 'sending'}>{status === 'sending' ? 'Booking…' : 'Book'}</button>
      {status === 'failed' && <Failure>The booking did not go through.</Failure>}
      {status === 'sent' && (
        <p role="status" className="success">
          Your berth is booked.
        </p>
      )}
    </form>
  );
}
