import { expect, fireEvent, userEvent } from '@storybook/test';
import { useState } from 'react';
import { DelayedCounter } from '../../components/DelayedCounter';

export default { title: 'Fix', component: DelayedCounter };

export const EndsEarly = {
  play: async ({ canvas }) => {
    await fireEvent.click(canvas.getByRole('button'));
    await expect(canvas.getByRole('button')).toBeEnabled();
  },
};

export const NotAwaited = {
  async play({ canvas }) {
    await userEvent.click(canvas.getByRole('button'));
    canvas.findByText('Count: 1');
  },
};

/** Like a library's transition, it notes the end of its fade with a timer, and that changes nothing on screen. */
function Fade({ spins }) {
  const [status, setStatus] = useState('hidden');
  function show() {
    setStatus('entering');
    setTimeout(setStatus, 400, 'entered');
  }
  return (
    <>
      <style>{'@keyframes spin { to { rotate: 1turn } }'}</style>
      <button onClick={show}>Show</button>
      <p style={{ transition: 'opacity 400ms', opacity: status === 'hidden' ? 0 : 1 }}>Tip</p>
      {spins && <p style={{ animation: 'spin 1s infinite' }}>*</p>}
    </>
  );
}

export const FadesIn = {
  render: (args) => <Fade {...args} />,
  parameters: { actTimeline: { settle: 10_000 } },
  play: async ({ canvas }) => {
    await fireEvent.click(canvas.getByRole('button'));
  },
};

export const BesideASpinner = {
  ...FadesIn,
  args: { spins: true },
  play: async ({ canvas }) => {
    await fireEvent.click(canvas.getByRole('button'));
  },
};

/** The page is replaced step by step, with the same long menu at its top. The last step comes after the settle window. */
function Checkout() {
  const [step, setStep] = useState(0);
  function pay() {
    setTimeout(() => {
      setStep(1);
      setTimeout(setStep, 300, 2);
    }, 300);
  }
  return (
    <main key={step}>
      {Array.from({ length: 40 }, (_, at) => (
        <p key={at}>Department {at}</p>
      ))}
      {[<button onClick={pay}>Pay</button>, <p>Paying</p>, <p>Thank you</p>][step]}
    </main>
  );
}

export const LongPage = {
  render: () => <Checkout />,
  play: async ({ canvas }) => {
    await fireEvent.click(canvas.getByText('Pay'));
  },
};
