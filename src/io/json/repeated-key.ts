const [QUOTE, BACKSLASH, COLON, OPEN, CLOSE] = [...'"\\:{}'].map((character) => character.charCodeAt(0));

/** The first key that an object has twice, in text that is valid JSON. */
export function repeatedKey(text: string): { key: string; position: number } | null {
  const objects: Set<string>[] = [];
  // The quotes of the latest string, which is a key if a colon follows.
  let from = 0;
  let to = 0;
  for (let p = 0; p < text.length; p++) {
    const code = text.charCodeAt(p);
    if (code === QUOTE) {
      for (from = p++; text.charCodeAt(p) !== QUOTE; p++) if (text.charCodeAt(p) === BACKSLASH) p++;
      to = p;
    } else if (code === COLON) {
      const written = text.slice(from + 1, to);
      const key = written.includes("\\") ? (JSON.parse(`"${written}"`) as string) : written;
      const seen = objects[objects.length - 1];
      if (seen.has(key)) return { key, position: from };
      seen.add(key);
    } else if (code === OPEN) objects.push(new Set());
    else if (code === CLOSE) objects.pop();
  }
  return null;
}
