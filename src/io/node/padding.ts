/** The length without the line breaks, blanks and zero bytes that editors, shells and tapes append to compressed data. */
export function unpaddedLength(bytes: Uint8Array): number {
  let length = bytes.length;
  while (length > 0 && isPadding(bytes[length - 1])) length--;
  return length;
}

function isPadding(byte: number): boolean {
  return byte === 0 || byte === 9 || byte === 10 || byte === 13 || byte === 32;
}
