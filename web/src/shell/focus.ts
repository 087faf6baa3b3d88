/** When the focused element leaves the page, the focus goes to what held it, and not back to the top. */
export function keepFocusNear(root: HTMLElement): void {
  let lineage: EventTarget[] = [];
  root.addEventListener('focusin', (event) => {
    lineage = event.composedPath();
  });
  new MutationObserver(() => {
    const [focused, ...holders] = lineage.filter((each) => each instanceof HTMLElement);
    if (!focused || focused.isConnected || document.activeElement !== document.body) return;
    const nearest = holders.find((each) => each.isConnected);
    if (nearest && !nearest.hasAttribute('tabindex')) nearest.tabIndex = -1;
    nearest?.focus({ preventScroll: true });
  }).observe(root, { childList: true, subtree: true });
}

/** Whether a key belongs to a text box or a dialog, and so is no shortcut. */
export function isTyping({ target }: KeyboardEvent): boolean {
  return target instanceof Element && target.closest('input, textarea, select, dialog') !== null;
}
