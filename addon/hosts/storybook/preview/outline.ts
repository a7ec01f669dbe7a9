import { EVENTS } from '../shared/channel-events';
import type { Feature } from './story-session';

const OUTLINE = { outline: '2px solid #1e8fff', outlineOffset: '-1px', boxShadow: '0 0 0 4px #1e8fff33' };

/**
 * Outlines the component that is selected in the panel. We apply the style through a finished animation, which does not
 * change the DOM. No query, observer or snapshot can see it, and it follows the element through scrolling and layout.
 */
export const outline: Feature = ({ recorder, run, channel, headless }) => {
  if (headless || !channel) return;
  let instance: number | null = null;
  let held: Animation[] = [];

  function draw(next: number | null) {
    instance = next;
    for (const animation of held) animation.cancel();
    const elements = next === null ? [] : (recorder.react?.elementsOf(next) ?? []);
    held = elements.slice(0, 200).map((element) => element.animate([OUTLINE, OUTLINE], { fill: 'forwards' }));
  }

  channel.on(EVENTS.outline, draw);
  run.on('commit', () => instance !== null && draw(instance));
  run.on('end', () => {
    draw(null);
    channel.off(EVENTS.outline, draw);
  });
};
