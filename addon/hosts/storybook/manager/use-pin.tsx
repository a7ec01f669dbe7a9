import { useStorybookState } from '#storybook/manager-api';
import { useEffect, useState, type ReactNode } from 'react';
import { IconButton } from '../../../ui/IconButton';
import { setState, useStore, type KeptTrace } from './store';

export const describeKept = ({ trace: { story } }: KeptTrace): string => `${story.title} / ${story.name}`;

/** Returns the button that pins the displayed trace, and the notice, with Undo, that an earlier pin was removed. */
export function usePin(
  shown: KeptTrace | undefined,
  isRecording: boolean,
  onChange: () => void,
): { button: ReactNode; notice: ReactNode } {
  const pinned = useStore((state) => state.pinned);
  const [replaced, setReplaced] = useState<KeptTrace>();
  const { storyId } = useStorybookState();
  useEffect(() => () => setReplaced(undefined), [storyId]);
  const isPinned = pinned !== undefined && pinned.id === shown?.id;

  function pin(kept: KeptTrace | undefined, lost?: KeptTrace) {
    setState({ pinned: kept });
    setReplaced(lost);
    onChange();
  }

  const label = isPinned
    ? 'Unpin this run'
    : pinned
      ? `Pin this run in place of ${pinned.name}: ${describeKept(pinned)}`
      : 'Pin this run, to compare another with it';
  return {
    button: (
      <IconButton
        icon="pin"
        label={label}
        aria-pressed={isPinned}
        disabled={isRecording && !isPinned}
        onClick={() => pin(isPinned ? undefined : shown, pinned)}
      />
    ),
    notice: replaced && (
      <div className="atl-bar atl-notice">
        <span role="status">
          {pinned ? 'The pin has moved here from' : 'The pin was taken off'} {describeKept(replaced)}.
        </span>
        <button type="button" className="atl-button" onClick={() => pin(replaced)}>
          Undo
        </button>
        <IconButton icon="close" label="Dismiss" onClick={() => setReplaced(undefined)} />
      </div>
    ),
  };
}
