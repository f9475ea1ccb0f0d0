const KEYS = ['page', 'range', 'from', 'to', 'site', 'collection', 'group'] as const;

/** What is on screen. It lives in the address's fragment, so every view can be bookmarked. */
export type Route = Partial<Record<(typeof KEYS)[number], string>>;

export function readRoute(): Route {
  const params = new URLSearchParams(location.hash.slice(1));
  return Object.fromEntries(
    [...params].filter(([key, value]) => value && KEYS.some((known) => known === key)),
  );
}

export const linkTo = (route: Route): string =>
  `#${new URLSearchParams(Object.entries(route).filter(([, value]) => value))}`;

export function navigate(changes: Route): void {
  location.hash = linkTo({ ...readRoute(), ...changes });
}

/** Takes `token=` out of the address, so that it is not bookmarked or shared by accident. */
export function takeLinkedToken(): string | undefined {
  // A plus sign in a Base64 token is not a space.
  const token = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')).get('token');
  if (token !== null) history.replaceState(null, '', linkTo(readRoute()));
  return token || undefined;
}
