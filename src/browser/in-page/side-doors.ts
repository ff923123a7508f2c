/** Takes from a page the ways to the network that neither DevTools nor Playwright can screen. */
export function closeSideDoors(): void {
  for (const name of [
    'Worker',
    'SharedWorker',
    'RTCPeerConnection',
    'webkitRTCPeerConnection',
    'WebTransport',
    'WebSocketStream',
  ])
    Reflect.deleteProperty(window, name);
  window.open = () => null;
}
