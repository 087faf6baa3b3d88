// What GraphiQL's page gains, as HTML that comes before GraphiQL's own script.

/** GraphiQL leaves a stale transform on its initial tabs, which makes them jump away from the first click. */
const STEADY_TABS = '<style>.graphiql-tab { transform: none !important }</style>';

/**
 * GraphiQL stores its tabs and the open tab's texts at different moments. After a quick reload they disagree, and it
 * opens a further, empty tab. It also prints the stack of a syntax error as if that were the server's answer.
 */
const STEADY_RELOAD = `<script>
  Error.stackTraceLimit = 0;
  try {
    const { tabs, activeTabIndex } = JSON.parse(localStorage.getItem('graphiql:tabState'));
    const asked = new URL(location.href).searchParams.get('query');
    const tab = [tabs[activeTabIndex], ...tabs].find((each) => !asked || each.query === asked);
    for (const key of ['query', 'variables', 'headers']) localStorage.setItem('graphiql:' + key, tab[key] ?? '');
  } catch {}
</script>`;

/** One token for all tabs, and for fetching the schema. A tab's own Authorization header comes first. */
const TOKEN_BOX = `<style>
  #root { height: calc(100vh - 44px) }
  #root .graphiql-container { height: 100% }
  #token-bar { display: flex; gap: 12px; align-items: center; height: 44px; padding: 0 16px; font: 14px system-ui; color: #fff; background: #1e1f3a }
  #token-bar input { flex: 1; max-width: 480px; padding: 5px 8px; font: inherit }
</style>
<label id="token-bar">Token <input type="password" autocomplete="off" placeholder="Paste it here, once for all tabs"></label>
<script>{
  const box = document.querySelector('#token-bar input');
  const send = fetch;
  let timer;
  box.value = sessionStorage.getItem('rolebook.graphiql-token') ?? '';
  box.oninput = () => {
    sessionStorage.setItem('rolebook.graphiql-token', box.value);
    clearTimeout(timer);
    timer = setTimeout(() => document.querySelector('[aria-label^="Re-fetch GraphQL schema"]')?.click(), 200);
  };
  window.fetch = (url, init = {}) => {
    const headers = new Headers(init.headers);
    const token = /([!#-&(-|~]+)[\\s"'}]*$/.exec(box.value)?.[1];
    // A browser may still hold tabs with the placeholder that release 1 put there.
    const hasOwn = (headers.get('authorization') ?? 'Bearer TOKEN') !== 'Bearer TOKEN';
    if (token && !hasOwn && new URL(url, location.href).origin === location.origin) headers.set('authorization', 'Bearer ' + token);
    return send(url, { ...init, headers });
  };
}</script>`;

export function withAdditions(page: string, needsToken: boolean): string {
  const additions = STEADY_TABS + STEADY_RELOAD + (needsToken ? TOKEN_BOX : '');
  return page.replace('<div id="root">', (root) => additions + root);
}
