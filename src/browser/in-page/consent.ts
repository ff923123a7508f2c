/**
 * Answers and removes overlays that ask for consent to cookies. It refuses where it can, and accepts only where
 * there is no other way on. Returns whether it clicked.
 */
export function dismissConsent(): boolean {
  const TOPIC = /cookie|consent|gdpr|your privacy|datenschutz|einwilligung|confidentialité|privacidad/i;
  const CHOICES = [
    /^(reject|decline|deny|refuse|disagree|(use |accept |allow )?only (the )?(necessary|essential|required)|(accept )?(necessary|essential)( cookies)? only|continue without|(alle )?ablehnen|nur (notwendige|essenzielle)|(tout )?refuser|continuer sans|rechazar|rifiuta|(alles )?weigeren)/i,
    /^(close|dismiss|ok(ay)?|got it|understood|i understand|schließen|fermer|cerrar|×|✕)\W*$/i,
    /^((yes,? )?(i )?(accept|agree|allow|consent)|(alle[sn]? )?(akzeptieren|zustimmen)|einverstanden|(tout |j'|j’)?accepte|aceptar|accett|aceitar|akkoord)/i,
  ];
  const BUTTONS = 'button, [role=button], input[type=button], input[type=submit], a:not([href]), a[href="#"]';
  const LONGEST_TEXT = 3000;

  const floats = (element: Element): boolean =>
    element.matches('dialog[open], [aria-modal=true]') || /^(fixed|sticky)$/.test(getComputedStyle(element).position);
  const labelOf = (button: Element): string =>
    (button.textContent.trim() || button.ariaLabel || button.getAttribute('value') || '').replace(/\s+/g, ' ');

  function* overlays(parent: ParentNode, depth: number): Generator<HTMLElement> {
    for (const element of Array.from(parent.children) as HTMLElement[]) {
      if (getComputedStyle(element).display === 'none') continue;
      // An app may fix its whole frame in place.
      if (floats(element) && !element.matches('main, nav, :has(main, article, pre, nav)')) yield element;
      else if (depth < 6) yield* overlays(element.shadowRoot ?? element, depth + 1);
    }
  }

  let hasClicked = false;
  for (const overlay of document.body ? [...overlays(document.body, 0)] : []) {
    const frame = overlay.querySelector('iframe') ?? overlay.closest('iframe');
    // biome-ignore lint/performance/useDomNodeTextContent: a banner's hidden settings and styles are long
    const text = overlay.innerText ?? '';
    if (frame && !text.trim() && TOPIC.test(`${frame.title} ${frame.id}`)) overlay.remove();
    if (text.length > LONGEST_TEXT || !TOPIC.test(text) || overlay.querySelector('[type=password]')) continue;
    const buttons = Array.from(overlay.querySelectorAll<HTMLElement>(BUTTONS)).filter((one) => one.checkVisibility());
    // "Decline and subscribe" is an order, not an answer.
    const free = buttons.filter((button) => !/subscri|abonn|pay/i.test(labelOf(button)));
    const [choice] = CHOICES.flatMap((pattern) => free.filter((button) => pattern.test(labelOf(button))));
    if (!choice) continue;
    choice.click();
    // Hidden, not removed: a framework that is about to remove it would fail on a missing node.
    overlay.hidden = true;
    overlay.style.setProperty('display', 'none', 'important');
    if (overlay instanceof HTMLDialogElement) overlay.close();
    hasClicked = true;
  }
  return hasClicked;
}
