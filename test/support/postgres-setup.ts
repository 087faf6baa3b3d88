import { startCluster } from './postgres-cluster.js';

/** One PostgreSQL for a whole run of tests, in which each store has a schema. */
export default async function setup({ provide }) {
  const { url, superuserUrl, remove } = await startCluster({ fsync: 'off' });
  provide('postgres', { url, superuserUrl });
  return remove;
}
