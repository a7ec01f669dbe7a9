import { expect, userEvent } from '@storybook/test';
import { http, HttpResponse } from 'msw';
import { useState } from 'react';
import { settled } from 'storybook-addon-act-timeline/test';

// The spec gives a kind of field and a secret in `window.CASE`. Nothing here is named as a secret would be.

const FIELDS = {
  password: (props) => <input type="password" {...props} />,
  'shown first': (props, shown) => <input type={shown ? 'text' : 'password'} {...props} />,
  card: (props) => <input autoComplete="cc-number" {...props} />,
  'card by name': (props) => <input name="cardNumber" {...props} />,
  code: (props) => <input autoComplete="one-time-code" {...props} />,
  textarea: (props) => <textarea name="privateKey" {...props} />,
  labelled: (props) => (
    <label>
      API key <input {...props} />
    </label>
  ),
};

function Form() {
  const [shown, setShown] = useState(false);
  const [text, setText] = useState('');
  const [history, setHistory] = useState([]);
  function onChange({ target: { value } }) {
    setText(value);
    setHistory([...history, { note: `was ${value}!` }]);
    void fetch(`/check/${encodeURIComponent(value)}?${new URLSearchParams({ v: value })}`);
  }
  return (
    <>
      <button onClick={() => setShown(true)}>Show</button>
      {FIELDS[window.CASE.kind]({ value: text, onChange, 'data-testid': 'field' }, shown)}
      <p title={text.slice(2)}>You wrote {text.slice(0, -1)}…</p>
    </>
  );
}

export default {
  title: 'Recorder/Secrets',
  parameters: { msw: { handlers: [http.get('/check/*', () => HttpResponse.text(''))] } },
};

export const Typed = {
  render: () => <Form />,
  async play({ canvas }) {
    const { secret } = window.CASE;
    await userEvent.click(canvas.getByText('Show'));
    await userEvent.type(canvas.getByTestId('field'), secret);
    await settled({ timeout: 20_000 });
    await expect(`Rejected ${secret.slice(1)}`).toBe('Accepted');
  },
};
