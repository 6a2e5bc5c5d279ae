// Error messages end up in logs and in mail, so they must not show the logins and keys in URLs.

const stars = (text: string): string => '*'.repeat(text.length);

/** Matches a string literal, or a bare URL from its `://` on. */
const STRING_OR_URL = /"[^"]*"?|`[^`]*`?|(?<!\w)'[^']*'?|:\/\/\S*/g;

function masked(part: string): string {
  // A URL may be joined from pieces, such as "&key=abc".
  if (!/:\/\/|^.[?&]\w/.test(part)) return part;
  return part
    .replace(/(?<=:\/\/)([^\s/:@]*:)(.*)(?=@)/, (_, user: string, password: string) => user + stars(password))
    .replace(/(?<=:\/\/)[^\s/:@]+(?=@)/, stars)
    .replace(/(?<=[?&][^=&?"'`]{1,100}=)[^&]*?(?=&|["'`]?$)/g, stars);
}

/** Hides the password and the parameters' values of each URL in a line. Every character keeps its column. */
export const maskUrls = (line: string): string => line.replace(STRING_OR_URL, masked);

/** Hides passwords in a message, which may quote a misplaced argument that is a URL or a connection string. */
export const withoutPasswords = (text: string): string =>
  maskUrls(text)
    .replace(/(\w:\/\/[^\s:/@]*:)\S*@/g, '$1***@')
    .replace(/(\bpassword=)[^\s&]+/gi, '$1***');
