export type Session = Awaited<ReturnType<typeof startSession>>;

/** A fresh browser with empty storage, and the few WebDriver commands that the tests need. */
export async function startSession(driverUrl: string) {
  async function send(method: string, path: string, body?: object) {
    const reply = await fetch(`${driverUrl}/session${path}`, { method, body: JSON.stringify(body) });
    const { value } = await reply.json();
    if (!reply.ok) throw new Error(`WebDriver ${path}: ${value.error}: ${value.message}`);
    return value;
  }

  // With no options, the driver starts the MiniBrowser that it was built with.
  const { sessionId } = await send('POST', '', { capabilities: {} });
  const post = (path: string, body = {}) => send('POST', `/${sessionId}${path}`, body);

  return {
    goto: (url: string) => post('/url', { url }),
    reload: () => post('/refresh'),
    goBack: () => post('/back'),
    /** As in Playwright: an expression, or a function and its argument. A promise is awaited. */
    evaluate: (code: string | ((argument) => unknown), argument: unknown = null) =>
      post('/execute/sync', {
        script: `return (${code})${typeof code === 'string' ? '' : '(arguments[0])'}`,
        args: [argument],
      }),
    /** A real click, with the mouse. */
    async click(selector: string) {
      const found = await post('/element', { using: 'css selector', value: selector });
      await post(`/element/${Object.values(found)[0]}/click`);
    },
    close: () => send('DELETE', `/${sessionId}`),
  };
}
