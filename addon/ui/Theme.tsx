import { createContext, useContext, useSyncExternalStore, type ReactElement, type ReactNode } from 'react';
import css from './theme.css?inline';
import { useStylesheet } from './use-stylesheet';

type Mode = 'light' | 'dark';

/** The mode of the nearest `Theme`, for anything that is drawn without CSS. */
export const ModeContext = createContext<Mode | undefined>(undefined);

const prefersDark = () => matchMedia('(prefers-color-scheme: dark)');
const systemMode = (): Mode => (prefersDark().matches ? 'dark' : 'light');

function onSystemChange(listener: () => void) {
  const query = prefersDark();
  query.addEventListener('change', listener);
  return () => query.removeEventListener('change', listener);
}

/** Gives the views their colours and controls. Without `mode` it follows an outer `Theme`, or else the system. */
export function Theme({ mode, children }: { mode?: Mode; children: ReactNode }): ReactElement {
  useStylesheet(css);
  const outer = useContext(ModeContext);
  const system = useSyncExternalStore(onSystemChange, systemMode, (): Mode => 'light');
  const chosen = mode ?? outer ?? system;
  return (
    <ModeContext.Provider value={chosen}>
      <div className="atl" data-mode={chosen}>
        {children}
      </div>
    </ModeContext.Provider>
  );
}
