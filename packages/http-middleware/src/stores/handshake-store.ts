/**
 * Where unfinished handshakes wait, as sealed state. A domain controller accepts the same response twice,
 * so these two guarantees are the whole defence against replay. A rejection makes the request a 503.
 */
export interface HandshakeStore {
  /**
   * Keeps `state` for `ttl` milliseconds. If `key` is in use, changes nothing and gives `false`.
   * @param options Given for what belongs to a logon, and not for a handshake. `owner` stands for the user, so
   * that room can be shared fairly. With `keep`, the store must reject rather than drop the entry early.
   */
  put(
    key: string,
    state: Uint8Array,
    ttl: number,
    options?: { readonly owner: string; readonly keep?: boolean | undefined },
  ): Promise<boolean>;
  /** Removes and returns the state in one step: of any number of callers, at most one gets it. */
  take(key: string): Promise<Uint8Array | undefined>;
  /** Returns the state and leaves it. With this, a logon too large for a cookie session waits here. */
  read?(key: string): Promise<Uint8Array | undefined>;
  /** For Kerberos replays: as `put`, with no state. A store that drops entries early must keep these. */
  remember?(key: string, ttl: number, owner?: string): Promise<boolean>;
}
