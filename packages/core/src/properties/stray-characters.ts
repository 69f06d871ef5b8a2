import { unquote } from './written-value.js';

/**
 * What a shell or an editor seems to have added to a secret, in words that follow "it", such as "ends with a
 * space". They never quote the secret.
 */
export function strayCharacters(secret: string): string | undefined {
  const inner = secret.trim();
  const line = secret.replace(/^[\r\n]+/, '').split(/[\r\n]/, 1)[0] ?? '';
  const signs = {
    'has more than one line': /[\r\n]/.test(secret),
    'starts with a space or a tab': /^[ \t]/.test(line),
    'ends with a space or a tab': /[ \t]$/.test(line),
    'is in quotes': unquote(inner) !== inner,
    'has an invisible character, such as a byte-order mark or a no-break space':
      /[\p{Cf}\u00a0\u202f]|(?![\t\r\n])\p{Cc}|^ï»¿/u.test(secret),
    "looks like the output of PowerShell's ConvertFrom-SecureString":
      /^(?:01000000d08c9ddf|76492d1116743f04|System\.Security\.SecureString$)/.test(inner),
  };
  const found = Object.entries(signs).flatMap(([words, seen]) => (seen ? words : []));
  return found.length > 0 ? found.join(', and ') : undefined;
}
