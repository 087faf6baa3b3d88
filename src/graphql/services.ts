import type { ServerServices } from '../gate/server-services.js';
import type { Documents } from './execution/documents.js';
import type { Admission } from './execution/limits/admission.js';
import type { PersistedQueries } from './execution/use-persisted-queries.js';
import type { Streams } from './streams/streams.js';

/** What Yoga's plugins, the fast lane and the WebSockets of one endpoint share. */
export interface EndpointServices extends ServerServices {
  readonly documents: Documents;
  readonly admission: Admission;
  readonly persisted: PersistedQueries;
  readonly streams: Streams;
}
