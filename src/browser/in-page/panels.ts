/**
 * Opens the tabs and folded sections whose content a script writes only on a click. A panel that empties again when the
 * next one opens gets a copy of what it held. With a `limitMs` of 0 it only looks. Returns whether there were any.
 */
export async function openPanels(limitMs: number): Promise<boolean> {
  const CONTROLS =
    'button[role=tab][aria-selected=false], button[aria-expanded=false]:not([aria-haspopup], [role=combobox])';
  const API_CONTROLS = `.swagger-ui :is(.opblock-summary-control, .model-box-control)[aria-expanded=false],
    .redoc-wrap td > button[aria-label^="expand "], .redoc-wrap button:has(> svg + strong)`;
  const ELSEWHERE = 'nav, header, footer, aside, form, dialog, a, [role=navigation], [role=dialog]';
  const MOST_CLICKS = 300;

  function panelOf(button: Element): Element | null | undefined {
    const id = button.getAttribute('aria-controls');
    return id ? document.getElementById(id) : button.parentElement?.nextElementSibling;
  }
  function isUnloaded(button: HTMLElement): boolean {
    if (!button.textContent.trim() || button.closest(ELSEWHERE) || !button.checkVisibility()) return false;
    if (button.matches(API_CONTROLS)) return true;
    return button.matches('[aria-controls], :is(h2, h3, h4, h5, h6) > *') && !panelOf(button)?.textContent.trim();
  }

  const clicked = new Set<Element>();
  const next = (): HTMLElement | undefined =>
    Array.from(document.querySelectorAll<HTMLElement>(`${CONTROLS}, ${API_CONTROLS}`)).find(
      (button) => !clicked.has(button) && isUnloaded(button),
    );
  if (limitMs === 0) return next() !== undefined;

  const copies = new Map<Element, Node>();
  const keepPanel = (button: Element): unknown => {
    const panel = panelOf(button);
    return panel?.textContent.trim() && !button.matches(API_CONTROLS) && copies.set(button, panel.cloneNode(true));
  };
  for (const open of Array.from(document.querySelectorAll('[role=tab][aria-selected=true], [aria-expanded=true]')))
    keepPanel(open);

  const [address, deadline] = [location.href, Date.now() + limitMs];
  for (let button = next(); button && clicked.size < MOST_CLICKS && Date.now() < deadline; button = next()) {
    clicked.add(button);
    // Some tabs answer to the press, and not to the click.
    button.dispatchEvent(new MouseEvent('mousedown', { bubbles: true }));
    button.click();
    await new Promise((resolve) => setTimeout(resolve, 40));
    if (location.href !== address) return true;
    keepPanel(button);
  }
  for (const [button, copy] of copies) {
    const panel = panelOf(button);
    if (panel && !panel.textContent.trim()) panel.append(...Array.from(copy.childNodes));
    else if (!panel) (button.closest('[role=tablist], h2, h3, h4, h5, h6') ?? button).parentElement?.append(copy);
  }
  return clicked.size > 0;
}
