import styled from '@emotion/styled';
import type { Meta, StoryObj } from '@storybook/react';
import { userEvent, within } from '@storybook/test';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { createPortal, flushSync } from 'react-dom';
import { act } from 'storybook-addon-act-timeline/test';
import './ring.css';

export default { title: 'Time travel' } satisfies Meta;

const Emotion = styled.p({ color: 'rgb(1, 2, 3)' });

function Shadow({ children }: { children: ReactNode }) {
  const host = useRef<HTMLDivElement>(null);
  const [root, setRoot] = useState<ShadowRoot>();
  useEffect(() => {
    const shadow = host.current!.attachShadow({ mode: 'open' });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync('p { color: rgb(7, 8, 9) }');
    shadow.adoptedStyleSheets = [sheet];
    setRoot(shadow);
  }, []);
  return <div ref={host}>{root && createPortal(children, root)}</div>;
}

/** Inserts a rule with no mutation, as CSS-in-JS libraries do in production. */
function useInsertedRule(rule: string) {
  const [style] = useState(() => document.createElement('style'));
  useEffect(() => {
    document.head.append(style);
    return () => style.remove();
  }, [style]);
  useEffect(() => void style.sheet!.insertRule(rule, style.sheet!.cssRules.length), [style, rule]);
}

const COUNT_RUNS = 'top.scriptRuns = (top.scriptRuns ?? 0) + 1';
const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==';
const SCRIPTED = { __html: `<img alt="" src="${PIXEL}" onload="${COUNT_RUNS}">` };

function Form() {
  const [step, setStep] = useState(1);
  const [password, setPassword] = useState('');
  useInsertedRule(`.inserted { color: rgb(4, 5, ${step < 3 ? 6 : 200}) }`);
  return (
    <>
      <style>{'@keyframes appear { from { opacity: 0 } } .fades { animation: appear 1000s }'}</style>
      <Emotion>Emotion</Emotion>
      <p className="inserted">Inserted</p>
      <p className="panel-ring">Ring</p>
      <p className="fades">Fades</p>
      <Shadow>
        <p>Shadow {step}</p>
      </Shadow>
      {createPortal(<p>Portal {step}</p>, document.body)}
      <input aria-label="City" />
      <input aria-label="Agree" type="checkbox" />
      <select aria-label="Size">
        <option>Small</option>
        <option>Large</option>
      </select>
      <input
        aria-label="Code word"
        type={step < 2 ? 'password' : 'text'}
        value={password}
        onChange={({ target }) => setPassword(target.value)}
      />
      <svg width="20" height="20" role="img" aria-label="Dot">
        <circle cx="10" cy="10" r="8" />
      </svg>
      <span dangerouslySetInnerHTML={SCRIPTED} />
      <button onClick={() => setStep(step + 1)}>Next</button>
    </>
  );
}

export const Faithful: StoryObj = {
  render: () => <Form />,
  play: async ({ canvasElement }) => {
    const canvas = within(canvasElement);
    await userEvent.type(canvas.getByLabelText('Code word'), 'zq7wx');
    await userEvent.type(canvas.getByLabelText('City'), 'Oslo');
    await userEvent.click(canvas.getByLabelText('Agree'));
    await userEvent.selectOptions(canvas.getByLabelText('Size'), 'Large');
    await userEvent.click(canvas.getByRole('button'));
    await userEvent.clear(canvas.getByLabelText('City'));
    await userEvent.click(canvas.getByRole('button'));
    await userEvent.click(canvas.getByRole('button'));
  },
};

function Burst({ commits, show }: { commits: number; show(count: number): ReactNode }) {
  const [count, setCount] = useState(0);
  function run() {
    for (let next = 1; next <= commits; next++) flushSync(() => setCount(next));
  }
  return <button onClick={run}>{show(count)}</button>;
}

const burst = (commits: number, show: (count: number) => ReactNode): StoryObj => ({
  render: () => <Burst commits={commits} show={show} />,
  play: ({ canvasElement }) => userEvent.click(canvasElement.querySelector('button')!),
});

export const ManyScreens = burst(1000, (count) => `Count ${count}`);
export const LargeScreens = burst(30, (count) => (
  <span data-filler={`${count}`.padEnd(300_000, '.')}>Count {count}</span>
));
export const SameScreen = burst(20, () => 'Still');

function Detached() {
  const host = useRef<HTMLDivElement>(null);
  const [card] = useState(() => document.createElement('p'));
  const [step, setStep] = useState(0);
  return (
    <div ref={host}>
      <button
        onClick={() => {
          if (step % 2) card.remove();
          else host.current!.append(Object.assign(card, { textContent: `Card ${step}` }));
          setStep(step + 1);
        }}
      >
        Toggle
      </button>
    </div>
  );
}

export const ChangedOffPage: StoryObj = {
  render: () => <Detached />,
  play: async ({ canvasElement }) => {
    for (let turn = 0; turn < 3; turn++) await userEvent.click(within(canvasElement).getByRole('button'));
  },
};

function Layers() {
  const [step, setStep] = useState(1);
  return (
    <>
      <button onClick={() => setStep(step + 1)}>Step {step}</button>
      <div title="List" style={{ height: 40, overflow: 'auto' }}>
        <p style={{ height: 400 }} />
      </div>
      <dialog>Modal</dialog>
      <div popover="manual">Popover</div>
    </>
  );
}

export const Layered: StoryObj = {
  render: () => <Layers />,
  play: async ({ canvas }) => {
    const [button, list] = [canvas.getByRole('button'), canvas.getByTitle('List')];
    const [dialog, popover] = [canvas.getByText<HTMLDialogElement>('Modal'), canvas.getByText('Popover')];
    const scrolled = new Promise((resolve) => list.addEventListener('scroll', resolve));
    list.scrollTop = 120;
    await scrolled;
    dialog.showModal();
    popover.showPopover();
    await act(() => button.click());
    popover.hidePopover();
    dialog.close();
    await act(() => button.click());
  },
};
