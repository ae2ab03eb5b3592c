/** web-worker.ts with all that it imports, as a script. scripts/bundle-library.js makes this module. */
export const source: string;
