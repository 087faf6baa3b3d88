import type { Directory } from '../directory/index.js';
import type { Gate } from './gate.js';
import type { Monitor } from './monitor.js';

/** What every protocol and route of one server shares. */
export interface ServerServices {
  readonly directory: Directory;
  readonly gate: Gate;
  readonly monitor: Monitor;
}
