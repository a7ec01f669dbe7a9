import { addons } from '#storybook/manager-api';
import { useEffect, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { Theme } from '../../ui/Theme';
import { EVENTS } from '../channel-events';

function Cover({ leave, children }: { leave(): void; children: ReactNode }) {
  useEffect(() => {
    const onKeyDown = ({ key }: KeyboardEvent) => key === 'Escape' && leave();
    document.addEventListener('keydown', onKeyDown);
    return () => document.removeEventListener('keydown', onKeyDown);
  }, [leave]);
  const wrapper = document.getElementById('storybook-preview-wrapper');
  return wrapper && createPortal(<Theme>{children}</Theme>, wrapper);
}

/** Storybook's canvas, as a trace view uses it. A snapshot lies over the story's frame, which runs on untouched. */
export const CANVAS = {
  outline: (instance: number | undefined): void => addons.getChannel().emit(EVENTS.outline, instance ?? null),
  cover: (stage: ReactNode, leave: () => void): ReactNode => <Cover leave={leave}>{stage}</Cover>,
};
