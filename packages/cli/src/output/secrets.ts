// Error messages end up in logs and in mail, so they must not show the logins and keys in URLs.

const stars = (text: string): string => '*'.repeat(text.length);

/** A string of a script, or the rest of a bare URL. */
const STRING_OR_URL = /"[^"]*"?|`[^`]*`?|(?<!\w)'[^']*'?|:\/\/\S*/g;

function masked(part: string): string {
  // A URL may be joined from pieces, such as "&key=abc".
  if (!/:\/\/|^.[?&]\w/.test(part)) return part;
  return part
    .replace(/(?<=:\/\/)([^\s/:@]*:)(.*)(?=@)/, (_, user: string, password: string) => user + stars(password))
    .replace(/(?<=:\/\/)[^\s/:@]+(?=@)/, stars)
    .replace(/(?<=[?&][^=&?"'`]{1,100}=)[^&]*?(?=&|["'`]?$)/g, stars);
}

/** Hides the password and the parameters' values of each URL in a line. No character moves. */
export const maskUrls = (line: string): string => line.replace(STRING_OR_URL, masked);

/** An argument that went to the wrong place may be a URL or a connection string with a password. */
export const withoutPasswords = (text: string): string =>
  maskUrls(text)
    .replace(/(\w:\/\/[^\s:/@]*:)\S*@/g, '$1***@')
    .replace(/(\bpassword=)[^\s&]+/gi, '$1***');
