import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The reference data lies beside the project, and is not part of it. These tests fail without it. */
export const sharedPath = (path) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
export const readShared = (path) => readFileSync(sharedPath(path), 'utf8');
