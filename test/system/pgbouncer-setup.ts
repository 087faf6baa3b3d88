import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, PASSWORD, serverFolder, startCluster, startServer } from '../support/postgres-cluster.js';

/** Puts PgBouncer, in transaction mode, between the behaviour suite and its PostgreSQL. */
export default async function setup({ provide }) {
  const cluster = await startCluster({ fsync: 'off' });
  const [{ folder, as }, port] = [serverFolder(), await freePort()];
  writeFileSync(join(folder, 'users'), `"rolebook" "${PASSWORD}"\n`);
  writeFileSync(
    join(folder, 'pgbouncer.ini'),
    [
      '[databases]',
      `people = host=127.0.0.1 port=${cluster.port}`,
      '[pgbouncer]',
      'listen_addr = 127.0.0.1',
      `listen_port = ${port}`,
      'unix_socket_dir =',
      'auth_type = scram-sha-256',
      'auth_file = users',
      'pool_mode = transaction',
      'max_client_conn = 500',
      'default_pool_size = 40',
      // Whatever a transaction left in its session would be gone for the next, not only now and then.
      'server_reset_query_always = 1',
      'server_round_robin = 1',
    ].join('\n'),
  );
  const url = Object.assign(new URL(cluster.url), { port }).href;
  const removeAll = async () => {
    await cluster.remove();
    rmSync(folder, { recursive: true, force: true });
  };
  const pooler = await startServer('pgbouncer', ['pgbouncer.ini'], as, url).catch(async (error) => {
    await removeAll();
    throw error;
  });
  provide('postgres', { url, superuserUrl: cluster.superuserUrl });
  provide('stores', ['postgres']);
  return () => pooler.stop('SIGKILL').then(removeAll);
}
