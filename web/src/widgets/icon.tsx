import type { ReactNode } from 'react';

const PATHS = {
  back: 'M15 5l-7 7 7 7',
  book: 'M6 3h13v18H6zM3 8h4M3 16h4M10.5 10a2 2 0 104 0 2 2 0 00-4 0M9.5 17a3 3 0 016 0',
  chart: 'M9 3h6v5H9zM3 16h6v5H3zM15 16h6v5h-6zM12 8v4M6 16v-4h12v4',
  close: 'M6 6l12 12M18 6L6 18',
  copy: 'M8 8h12v13H8zM4 16V3h12',
  download: 'M12 4v12M7 11l5 5 5-5M4 16v4h16v-4',
  edit: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3',
  email: 'M3 5h18v14H3zM3 7l9 6 9-6',
  group: 'M6 8a3 3 0 106 0 3 3 0 00-6 0M3 20a6 6 0 0112 0M16 5a3 3 0 010 6M18 15a6 6 0 013 5',
  history: 'M3 12a9 9 0 1018 0 9 9 0 00-18 0M12 7v5l3 2',
  leave: 'M13 4H5v16h8M10 12h11M17 8l4 4-4 4',
  location: 'M12 21c-4-4-7-7-7-11a7 7 0 0114 0c0 4-3 7-7 11zM10 10a2 2 0 104 0 2 2 0 00-4 0',
  menu: 'M4 6h16M4 12h16M4 18h16',
  merge: 'M5 4v3l7 6v7M19 4v3l-7 6M8 16l4 4 4-4',
  note: 'M5 3h14v18H5zM9 8h6M9 12h6M9 16h3',
  person: 'M8 8a4 4 0 108 0 4 4 0 00-8 0M4 21a8 7 0 0116 0',
  phone: 'M5 3h4l2 5-3 2a12 12 0 006 6l2-3 5 2v4l-2 2C10 21 3 14 3 5z',
  plus: 'M12 5v14M5 12h14',
  search: 'M4 11a7 7 0 1014 0 7 7 0 00-14 0M16 16l5 5',
  system: 'M3 4h18v12H3zM8 20h8M12 16v4',
  upload: 'M12 16V4M7 9l5-5 5 5M4 16v4h16v-4',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
