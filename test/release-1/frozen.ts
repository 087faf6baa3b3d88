import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The path of a file in `frozen/`, which `record.ts` wrote with release 1. */
export const frozenPath = (name) => fileURLToPath(new URL(`frozen/${name}`, import.meta.url));
export const frozenText = (name) => readFileSync(frozenPath(name), 'utf8');
export const frozenJson = (name) => JSON.parse(frozenText(name));

export const CONFIG = fileURLToPath(new URL('rolebook.config.js', import.meta.url));
