/** The commands run as a cached script, which Node gives no `import()`. So they are handed this one. */
export const importModule = <Exports = unknown>(specifier: string): Promise<Exports> => import(specifier);
