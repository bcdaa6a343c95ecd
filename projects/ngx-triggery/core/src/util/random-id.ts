/** Not `randomUUID()`, which a page without HTTPS lacks. */
export function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}
