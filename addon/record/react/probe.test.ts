// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { recording } from '../../../tests/harness/recorder';
import { reactProbe } from './probe';

test('hooks, classes and stores are recorded with their values, and React is itself again after the undo', async () => {
  const { recorder, events, uninstall } = recording(reactProbe);
  const React = await import('react');
  const { render, act } = await import('@testing-library/react');
  const { setState } = React.Component.prototype;
  recorder.react.connect(React);

  const handles = {};
  let stored = 'old';
  const subscribe = (notify) => ((handles.notify = notify), () => {});
  function Hooks() {
    handles.set = React.useState(1)[1];
    React.useSyncExternalStore(subscribe, () => stored);
    return null;
  }
  class Classy extends React.Component {
    state = { open: false };
    render = () => ((handles.classy = this), React.createElement(Hooks));
  }

  const { unmount } = render(React.createElement(Classy));
  act(() => handles.set((count) => count + 1));
  act(() => handles.classy.setState({ open: true }));
  act(() => ((stored = 'new'), handles.notify()));
  unmount();
  handles.set(9);
  expect(events('update').filter(({ type }) => type !== 'root')).toMatchObject([
    { component: 'Hooks', type: 'state', before: '1', after: '2', updater: true, verdict: 'act' },
    { component: 'Classy', type: 'class', state: 'open', before: 'false', after: 'true' },
    { component: 'Hooks', type: 'store', before: '"old"', after: '"new"' },
  ]);
  expect(events('dropped')).toMatchObject([{ component: 'Hooks', after: '9' }]);

  uninstall();
  const internals = React.__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE;
  expect(Object.values(Object.getOwnPropertyDescriptors(internals)).filter(({ set }) => set)).toEqual([]);
  expect(React.Component.prototype.setState).toBe(setState);
});
