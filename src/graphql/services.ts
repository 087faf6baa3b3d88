import type { ServerServices } from '../gate/server-services.js';
import type { DocumentCache } from './execution/document-cache.js';
import type { AdmissionControl } from './execution/limits/admission.js';
import type { PersistedQueries } from './execution/use-persisted-queries.js';
import type { StreamRegistry } from './streams/stream-registry.js';

/** What Yoga's plugins, the fast lane and the WebSockets of one endpoint share. */
export interface EndpointServices extends ServerServices {
  readonly documents: DocumentCache;
  readonly admission: AdmissionControl;
  readonly persisted: PersistedQueries;
  readonly streams: StreamRegistry;
}
