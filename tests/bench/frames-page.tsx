import { createRoot } from 'react-dom/client';
import { crowd } from '../../addon/ui/samples/crowd';
import { Theme } from '../../addon/ui/Theme';
import { TraceView } from '../../addon/ui/TraceView';

const find = (selector: string) => document.querySelector(selector)!;
const swing = (frame: number) => (frame % 20 < 10 ? 1 : -1);

const ACTIONS = {
  scroll(frame: number) {
    for (const pane of ['.atl-events', '.atl-lanes-body']) find(pane).scrollTop += swing(frame) * 40;
  },
  zoom(frame: number) {
    find('canvas').dispatchEvent(new WheelEvent('wheel', { ctrlKey: true, clientX: 600, deltaY: swing(frame) * -20 }));
  },
  select() {
    find('.atl-events').dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowDown', bubbles: true }));
  },
};

Object.assign(globalThis, {
  show(events: number, components: number) {
    createRoot(document.body.appendChild(document.createElement('div'))).render(
      <Theme>
        <TraceView trace={crowd(events, components)} />
      </Theme>,
    );
  },
  async repeat(action: keyof typeof ACTIONS, frames: number) {
    for (let frame = 0; frame < frames; frame++) {
      ACTIONS[action](frame);
      await new Promise(requestAnimationFrame);
    }
  },
});
