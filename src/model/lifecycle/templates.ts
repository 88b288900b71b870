// Reads the HTML templates of a framework's classes, as far as they decide when a member gets its value.
import path from "node:path";
import { loadHtmlParser } from "../../config/on-demand.js";
import { textOf } from "../../evaluate/values.js";
import type { Templates } from "../../transforms/record/lifecycle.js";
import type { LibraryTransform } from "../../transforms/transform.js";
import { readText } from "../../workspace/manifests.js";
import { memoize } from "../../workspace/memo.js";
import type { ClassInfo } from "../class-info.js";
import { librariesOf, ownClassFacts } from "../library/shape.js";

interface Element {
  name: string;
  attributes: Readonly<Record<string, string>>;
  /** It is in a block, or in a part that is rendered only under a condition. */
  comesAndGoes: boolean;
}

const occurrences = (text: string, character: string): number => text.split(character).length - 1;

function parseTemplate(html: string, { conditional, inert }: Templates): Element[] {
  const elements: Element[] = [];
  const open: boolean[] = [];
  // To an HTML parser, the braces of a block are text.
  let braces = 0;
  const parser = new (loadHtmlParser().Parser)(
    {
      ontext: (text) => void (braces += occurrences(text, "{") - occurrences(text, "}")),
      onopentag(name, attributes) {
        const comesAndGoes = braces > 0 || open.includes(true) || Object.keys(attributes).some((key) => key.startsWith(conditional));
        elements.push({ name, attributes, comesAndGoes });
        open.push(comesAndGoes || inert.includes(name));
      },
      onclosetag: () => void open.pop(),
    },
    { lowerCaseAttributeNames: false, recognizeSelfClosing: true, decodeEntities: false },
  );
  parser.end(html);
  return braces === 0 ? elements : [];
}

const elementsOf = memoize((cls: ClassInfo): Element[] =>
  librariesOf(cls).flatMap((library) => {
    const templates = library.lifecycle?.templates;
    if (!templates) return [];
    const options = ownClassFacts(cls, library);
    const file = textOf(options(templates.path));
    const html = file === undefined ? textOf(options(templates.text)) : readText(path.resolve(path.dirname(cls.file), file));
    return html === undefined ? [] : parseTemplate(html, templates);
  }),
);

/** The class's template has the reference, but only on elements that come and go. */
export function isOnlyInPassingParts(cls: ClassInfo, { reference }: Templates, name: string): boolean {
  const named = elementsOf(cls).filter(({ attributes }) => Object.hasOwn(attributes, reference + name));
  return named.length > 0 && named.every(({ comesAndGoes }) => comesAndGoes);
}

/** The names that an element sets, in order: those with a fixed value are set as it is made, and the computed ones later. */
function settingOrder({ attributes }: Element, { brackets }: Templates): string[] {
  const settings = Object.entries(attributes).map(([written, value]) => {
    const name = [...written].filter((character) => !brackets.includes(character)).join("");
    return { name, isComputed: name !== written || value.includes("{{") };
  });
  return [...settings.filter(({ isComputed }) => !isComputed), ...settings.filter(({ isComputed }) => isComputed)].map(({ name }) => name);
}

/** A class whose template uses this one and sets `first` before `second`. */
export function userSettingInOrder(cls: ClassInfo, library: LibraryTransform, first: string, second: string): ClassInfo | undefined {
  const templates = library.lifecycle?.templates;
  const selector = templates && textOf(ownClassFacts(cls, library)(templates.selector));
  if (!templates || selector === undefined) return undefined;
  const selectors = selector.split(",").map((one) => one.trim());
  const setsInOrder = (element: Element): boolean => {
    const order = settingOrder(element, templates);
    const isSelected = selectors.some((one) => one === element.name || order.some((name) => one === `[${name}]`));
    return isSelected && order.includes(first) && order.indexOf(first) < order.indexOf(second);
  };
  const { model } = cls;
  return [templates.text, templates.path]
    .flatMap((option) => model.project.index.classes([option]))
    .map((node) => model.classOfNode(node))
    .find((user) => elementsOf(user).some(setsInOrder));
}
