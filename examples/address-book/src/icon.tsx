import type { ReactNode } from 'react';

const PATHS = {
  back: 'M15 5l-7 7 7 7',
  book: 'M6 3h13v18H6zM3 8h4M3 16h4M10.5 10a2 2 0 104 0 2 2 0 00-4 0M9.5 17a3 3 0 016 0',
  close: 'M6 6l12 12M18 6L6 18',
  edit: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3',
  email: 'M3 5h18v14H3zM3 7l9 6 9-6',
  location: 'M12 21c-4-4-7-7-7-11a7 7 0 0114 0c0 4-3 7-7 11zM10 10a2 2 0 104 0 2 2 0 00-4 0',
  plus: 'M12 5v14M5 12h14',
  search: 'M4 11a7 7 0 1014 0 7 7 0 00-14 0M16 16l5 5',
  system: 'M3 4h18v12H3zM8 20h8M12 16v4',
  upload: 'M12 16V4M7 9l5-5 5 5M4 16v4h16v-4',
};

export function Icon({ name }: { name: keyof typeof PATHS }): ReactNode {
  return (
    <svg viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function Avatar({ fullName }: { fullName: string }): ReactNode {
  const letters = fullName.match(/(?<=^|\s)\p{L}/gu) ?? [];
  const hue = [...fullName].reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) % 360, 0);
  return (
    <span className="avatar" style={{ color: `oklch(0.55 0.14 ${hue})` }} aria-hidden="true">
      <span>{letters.filter((_, index) => index === 0 || index === letters.length - 1)}</span>
    </span>
  );
}
