// The compiler resolves the imports of a referenced project's files by that project's options. So in a shared program
// each package is a reference, to a tsconfig that exists only in memory and has the options that the package has alone.
import fs from "node:fs";
import path from "node:path";
import { type CompilerOptions, ModuleResolutionKind } from "typescript/sync";
import { isJavaScript } from "../../workspace/sources.js";
import { absolutePaths, type Linked, type Member } from "./batches.js";

/** The project by whose options each file's imports are resolved: the one that checks it, else the first that lists it. */
export function homesOf(members: readonly Member[], referenced: readonly Linked[]): Map<string, Linked> {
  const homes = new Map<string, Linked>();
  const add = (home: Linked, files: Iterable<string>): void => {
    for (const file of files) if (!homes.has(file)) homes.set(file, home);
  };
  for (const member of members) add(member, member.checked);
  for (const member of members) add(member, member.files);
  for (const project of referenced) add(project, project.config.files);
  return homes;
}

function standInFor(project: Linked, files: readonly string[], output = {}): string {
  const { moduleResolution, resolvePackageJsonExports, allowJs, maxNodeModuleJsDepth, importHelpers } = project.options;
  const compilerOptions = {
    ...(moduleResolution === ModuleResolutionKind.Bundler && { module: "preserve", moduleResolution: "bundler" }),
    paths: absolutePaths(project),
    resolvePackageJsonExports,
    allowJs,
    maxNodeModuleJsDepth,
    importHelpers,
    ...output,
  };
  return JSON.stringify({ extends: project.config.file, compilerOptions, files, include: [] });
}

const hasDeclarations = (file: string): boolean => isJavaScript(file) && fs.existsSync(file.replace(/\.([cm]?)jsx?$/, ".d.$1ts"));

/** The text of each stand-in, by its path. It lies beside the real tsconfig, so that `${configDir}` keeps its meaning. */
export function standInsFor(homes: ReadonlyMap<string, Linked>): Record<string, string> {
  const listed = new Map<Linked, string[]>([...new Set(homes.values())].map((home) => [home, []]));
  for (const [file, home] of homes) listed.get(home)!.push(file);
  const standIns: Record<string, string> = {};
  for (const [home, files] of listed) {
    const stem = `${home.config.file}.fieldlint`;
    const declared = new Set(files.filter(hasDeclarations));
    standIns[`${stem}.json`] = standInFor(
      home,
      files.filter((file) => !declared.has(file)),
    );
    // Declarations that were written for a file must not pass for its output, which the compiler would replace with the file.
    const elsewhere = { rootDir: path.parse(stem).root, outDir: stem, declarationDir: stem };
    if (declared.size > 0) standIns[`${stem}.declared.json`] = standInFor(home, [...declared], elsewhere);
  }
  return standIns;
}

/** The options of the program itself. Only the files of no project are resolved by them, with the aliases that all agree on. */
export function commonOptions(members: readonly Member[]): CompilerOptions {
  const [first, ...others] = members.map(absolutePaths);
  const common = Object.entries(first).filter(([pattern, targets]) => others.every((paths) => paths[pattern]?.join() === targets.join()));
  return { ...members[0].options, paths: Object.fromEntries(common), outDir: undefined, declarationDir: undefined, rootDir: undefined };
}
