// Resolving a site's receiver costs a question to the compiler. Once every class is known, only some names are worth one.
import type { ClassInfo } from "../model/class-info.js";
import { possibleFactoryNames } from "../model/construction/timeline.js";
import type { Model } from "../model/model.js";
import { allFactoryClasses } from "../model/uses/factory-classes.js";
import type { FileIndex } from "../program/index/file-index.js";
import type { Project } from "../program/project.js";
import { joined } from "../workspace/lists.js";
import { cached, memoize } from "../workspace/memo.js";
import { hasHelperFunctions, libraryFunctionNames } from "./calls/function-calls.js";
import { type CalledNames, methodNames } from "./calls/method-calls.js";
import { isLocked, refusableKeys } from "./refused-writes.js";

export interface Watch extends CalledNames {
  isCalled(name: string): boolean;
  /** Which keys' writes may be refused in a file; nothing if none may be. */
  writesIn(index: FileIndex): ((key: string) => boolean) | undefined;
}

const always = (): boolean => true;

/** For a few files, where resolving every site is cheaper than knowing every class. */
export const WATCH_ALL: Watch = { isCalled: always, isFactoryName: always, isFunctionName: always, writesIn: () => always };

/** What one class adds to the list. It follows from the class and what that imports, whoever uses it. */
interface Watched {
  factories: string[];
  keys: string[];
  isLocked: boolean;
}

const watchedOf = (cls: ClassInfo): Watched => ({
  factories: possibleFactoryNames(cls),
  keys: refusableKeys(cls),
  isLocked: isLocked(cls),
});

const watchedIn = memoize((_shared: Project) => new Map<string, Watched[]>());

/** Where packages share a program, a class is modelled for this by the first that has it. */
function everyWatched(model: Model): Watched[] {
  const { project } = model;
  const inFile = (file: string): Watched[] => {
    project.keepBusy();
    return model.followedClassesIn(file).map(watchedOf);
  };
  const files = [...project.importsFirst(project.index.classFiles), ...model.markedDependencyFiles];
  return joined(files, (file) => (project.shared ? cached(watchedIn(project.shared), file, () => inFile(file)) : inFile(file)));
}

export const watchFor = memoize((model: Model): Watch => {
  const classes = everyWatched(model);
  const made = allFactoryClasses(model);
  const factories = new Set(joined(classes, (one) => one.factories));
  const functions = new Set(libraryFunctionNames(model));
  const called = new Set([...factories, ...methodNames(model).keys(), ...functions]);
  const mayHaveAnyName = hasHelperFunctions(model) || made.length > 0;
  const written = new Set([...joined(classes, ({ keys }) => keys), ...made.flatMap(({ fields }) => fields.map(({ name }) => name))]);
  const hasLocked = classes.some((one) => one.isLocked);
  // A key that no class declares is refused only on `this` and on the result of `new`.
  const holdsLocked = ({ classes: declared, constructions }: FileIndex): boolean =>
    declared.some((node) => isLocked(model.classOfNode(node))) ||
    constructions.some(({ expression }) => {
      const cls = model.classOfValue(model.linker.valueOf(expression));
      return cls !== undefined && isLocked(cls);
    });
  return {
    isCalled: mayHaveAnyName ? always : (name) => called.has(name),
    isFactoryName: (name) => factories.has(name),
    isFunctionName: mayHaveAnyName ? always : (name) => functions.has(name),
    writesIn: (index) => (hasLocked && holdsLocked(index) ? always : written.size > 0 ? (key) => written.has(key) : undefined),
  };
});
