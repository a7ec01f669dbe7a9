import type { ButtonHTMLAttributes, ReactElement } from 'react';

const ICONS = {
  minus: 'M3 7h8',
  plus: 'M3 7h8M7 3v8',
  fit: 'M1.5 3v8M12.5 3v8M4 7h6M5.5 5.2 3.7 7l1.8 1.8M8.5 5.2 10.3 7 8.5 8.8',
  save: 'M7 1.5v7.5M4 6.2l3 3 3-3M2 10.5v2h10v-2',
  open: 'M1.5 11.5v-9h4l1.2 1.7h5.8v7.3z',
  pin: 'M4.5 1.5h5M5.3 1.5v4L3.3 8.5h7.4L8.7 5.5v-4M7 8.5v4.3',
  close: 'm3 3 8 8M11 3l-8 8',
  help: 'M1 7a6 6 0 1 0 12 0A6 6 0 0 0 1 7M5.3 5.5C5.4 3.4 8.7 3.5 8.7 5.5 8.7 6.8 7 6.7 7 8.1M7 10.1v.1',
  film: 'M1.5 2.5h11v9h-11zM4 2.5v9M10 2.5v9M1.5 5.5H4M1.5 8.5H4M10 5.5h2.5M10 8.5h2.5',
  previous: 'M9 2.5 4.5 7 9 11.5',
  next: 'M5 2.5 9.5 7 5 11.5',
};

interface Props extends ButtonHTMLAttributes<HTMLButtonElement> {
  icon: keyof typeof ICONS;
  label: string;
}

export function IconButton({ icon, label, ...button }: Props): ReactElement {
  return (
    <button type="button" className="atl-button atl-quiet" aria-label={label} title={label} {...button}>
      <svg width="14" height="14" viewBox="0 0 14 14" aria-hidden="true">
        <path
          d={ICONS[icon]}
          fill="none"
          stroke="currentColor"
          strokeWidth="1.2"
          strokeLinecap="round"
          strokeLinejoin="round"
        />
      </svg>
    </button>
  );
}
