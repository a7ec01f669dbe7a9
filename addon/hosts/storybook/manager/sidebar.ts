import * as managerApi from '#storybook/manager-api';
import type { Trace } from '../../../trace/trace';
import { statusOf } from '../../../ui/status';
import { ADDON_ID } from '../shared/channel-events';
import { openPanel } from './open-panel';
import { subscribe } from './store';

type Level = 'success' | 'warning' | 'error' | 'unknown';
type Show = (storyId: string, level: Level, description: string) => void;

/** Storybook 9 and later. */
interface StatusStore {
  getAll(): Record<string, Record<string, unknown>>;
  set(statuses: object[]): void;
  unset(storyIds: string[]): void;
  onAllStatusChange(listener: () => void): () => void;
  onSelect(listener: () => void): void;
}

const TITLE = 'Act Timeline';
/** The status icon beside a story, which Storybook renders as a button that does nothing. */
const MARK =
  '[data-nodetype=story][data-ref-id=storybook_internal] :is([role=status], [data-testid=tree-status-button])';

/** The dev server stores these statuses, and sends the ones from earlier page loads once it has connected. */
function inStatusStore(store: StatusStore, api: managerApi.API, hasRun: (storyId: string) => boolean): Show {
  function dropEarlier(): void {
    const earlier = Object.entries(store.getAll()).filter(([id, statuses]) => ADDON_ID in statuses && !hasRun(id));
    if (earlier.length > 0) store.unset(earlier.map(([id]) => id));
  }
  dropEarlier();
  // Do this only once, or two open pages would keep removing each other's statuses.
  const stop = store.onAllStatusChange(() => {
    stop();
    setTimeout(dropEarlier);
  });
  store.onSelect(() => openPanel(api));
  return (storyId, level, description) => {
    try {
      store.set([{ typeId: ADDON_ID, storyId, value: `status-value:${level}`, title: TITLE, description }]);
    } catch {
      // On a slow first start the store times out connecting, and Storybook logs that. The panel must still update.
    }
  };
}

/** Storybook 8 keeps its statuses in `sessionStorage`. */
function inManagerState(api: managerApi.API): Show {
  void api.experimental_updateStatus(ADDON_ID, (earlier) =>
    Object.fromEntries(Object.keys(earlier).map((storyId) => [storyId, null])),
  );
  return (storyId, level, description) =>
    void api.experimental_updateStatus(ADDON_ID, {
      [storyId]: {
        status: level === 'warning' ? 'warn' : level,
        title: TITLE,
        description,
        onClick: () => openPanel(api),
      },
    });
}

/** Returns undefined for an unfinished run or an experiment, so the story keeps its status from the previous run. */
function levelOf(trace: Trace): Level | undefined {
  if (trace.status === 'running' || trace.status === 'aborted' || trace.experiment) return undefined;
  const levels = { error: 'error', warn: 'warning', good: 'success', plain: 'success' } as const;
  const { tone } = statusOf(trace);
  return tone === 'plain' && trace.policy?.test === 'off' ? 'unknown' : levels[tone];
}

/** Shows a status in the sidebar for each story that has run, until the page is reloaded. */
export function showStatuses(api: managerApi.API): void {
  const stories = new Set<string>();
  // We use `Reflect.get`, because a bundler rejects an import that this version of Storybook lacks.
  const storeOf = Reflect.get(managerApi, 'experimental_getStatusStore') as ((id: string) => StatusStore) | undefined;
  const show = storeOf ? inStatusStore(storeOf(ADDON_ID), api, (id) => stories.has(id)) : inManagerState(api);

  document.addEventListener(
    'click',
    ({ target }) => {
      const item = target instanceof Element ? target.closest(MARK)?.closest<HTMLElement>('[data-item-id]') : undefined;
      const storyId = item?.dataset.itemId;
      if (!storyId || !stories.has(storyId)) return;
      api.selectStory(storyId);
      openPanel(api);
    },
    true,
  );

  let shown: string | undefined;
  subscribe(({ live }) => {
    const level = live && levelOf(live.trace);
    // Skip a composed Storybook, since its story ids may clash with ours.
    if (!level || api.getCurrentStoryData()?.refId) return;
    const { story, findings } = live.trace;
    const rules = [...new Set(findings.map(({ rule }) => rule))].join(', ');
    const description = statusOf(live.trace).text + (rules && `: ${rules}`);
    if (shown === `${live.run} ${description}`) return;
    shown = `${live.run} ${description}`;
    stories.add(story.id);
    show(story.id, level, description);
  });
}
