import type { Context } from './operation.js';

/** Asks for Enter, and resolves on it. When the input ends without one, only the window can end the wait. */
export function askForEnter({ stdin, warn }: Pick<Context, 'stdin' | 'warn'>): () => Promise<void> {
  return async () => {
    warn('A browser window is open. Sign in or pass the check there, then press Enter here or close the window.');
    try {
      for await (const chunk of stdin ?? []) if (chunk.includes(10) || chunk.includes(13)) return;
    } catch {
      // Ctrl-C closes the input, and ends the wait through the signal.
    }
    await new Promise(() => undefined);
  };
}
