import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { cache } from './api/client';
import { followChanges } from './api/follow-changes';
import { loadSettings } from './api/settings';
import { App, Unavailable } from './app';
import { saveTokens } from './session/credentials';
import { finishSignIn } from './session/openid';
import { keepFocusNear } from './shell/focus';
import { followAddress } from './shell/route';

const element = document.getElementById('root') as HTMLElement;
const root = createRoot(element);

try {
  await loadSettings();
  const signInFailure = await finishSignIn().then(
    (tokens) => tokens && saveTokens(tokens),
    (error) => new Error(`Signing in failed: ${error.error_description ?? error.error ?? error.message}`),
  );
  followAddress();
  keepFocusNear(element);
  root.render(
    <QueryClientProvider client={cache}>
      <App signInFailure={signInFailure} />
    </QueryClientProvider>,
  );
  void followChanges();
} catch (error) {
  root.render(<Unavailable error={error} />);
}
