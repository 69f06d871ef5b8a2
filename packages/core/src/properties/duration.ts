const UNITS = [
  { symbol: 'w', ms: 604_800_000, words: /^(?:w|wks?|weeks?)$/ },
  { symbol: 'd', ms: 86_400_000, words: /^(?:d|days?)$/ },
  { symbol: 'h', ms: 3_600_000, words: /^(?:h|hrs?|hours?)$/ },
  { symbol: 'm', ms: 60_000, words: /^(?:m|mins?|minutes?)$/ },
  { symbol: 's', ms: 1000, words: /^(?:s|secs?|seconds?)$/ },
  { symbol: 'ms', ms: 1, words: /^(?:ms|msecs?|millis|milliseconds?)$/ },
] as const;
const MAX_LENGTH = 100;
/** `1.500s` and `1,500s` are each 1.5 in one country and 1500 in another, so neither matches. */
const PART = /(?![1-9]\d{0,2}[.,]\d{3}(?!\d))(\d+(?:[.,]\d+)?|\.\d+)\s*([a-z]+)\.?(?:,?\s+(?:and\s+)?)?/gy;
/** .NET's TimeSpan, as in web.config. With two fields, it could be hours or minutes. */
const TIME_SPAN = /^(?:(\d+)\.)?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/;
/** ISO 8601, as Java writes it. Before the T, an M would be months. */
const ISO = /^p(\d+[wd])?(?:t((?:[\d.]+[hms])+))?$/;

/** The milliseconds in `90s`, `1h 30m`, `2 days`, `01:30:00` or `PT15M`. Text without a unit gives none. */
export function parseDuration(written: string): number | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const text = written
    .trim()
    .toLowerCase()
    .replace(TIME_SPAN, (_, days = '0', h, m, s) => `${days}d${h}h${m}m${Number(s).toFixed(4)}s`)
    .replace(ISO, '$1$2');
  let [total, read, larger] = [0, 0, Number.POSITIVE_INFINITY];
  for (const [part, amount = '', word = ''] of text.matchAll(PART)) {
    const unit = UNITS.find(({ words }) => words.test(word));
    if (!unit || unit.ms >= larger) return undefined;
    total += Number(amount.replace(',', '.')) * unit.ms;
    read += part.length;
    larger = unit.ms;
  }
  return read > 0 && read === text.length ? Math.round(total) : undefined;
}

/** In the largest unit that leaves a whole number. */
export function formatDuration(ms: number): string {
  const unit = UNITS.find((each) => ms >= each.ms && ms % each.ms === 0);
  return unit ? `${ms / unit.ms}${unit.symbol}` : `${ms}ms`;
}

/** Whether a number without a unit is too short to be meant, or is round only as a count of seconds. */
export function looksLikeSeconds(ms: number, shortest: number): boolean {
  const wholeHours = ms % 3600 === 0 && ms % 1000 !== 0;
  const wholeDays = ms % 86_400 === 0 && ms % 60_000 !== 0;
  return ms > 0 && (ms < shortest || wholeHours || wholeDays);
}
