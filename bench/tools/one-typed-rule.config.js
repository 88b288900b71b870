import typescriptEslint from "typescript-eslint";

export default [
  {
    files: ["**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}"],
    languageOptions: {
      parser: typescriptEslint.parser,
      parserOptions: { project: "./tsconfig.json", tsconfigRootDir: process.cwd() },
    },
    plugins: { "@typescript-eslint": typescriptEslint.plugin },
    rules: { "@typescript-eslint/no-floating-promises": "error" },
  },
];
