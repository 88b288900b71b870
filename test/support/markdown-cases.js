// Reads the format that test/cases/README.md describes.
import fs from "node:fs";
import path from "node:path";
import { root } from "./scratch.js";

const EXPECT = /\s*\/\/ expect: (.*)$/;
const BLOCK = /^```(\w+)(?: (\S+))?\n([\s\S]*?)^```$/gm;

function readSection(text, inherited) {
  const files = { ...inherited.files };
  let settings = inherited.settings;
  for (const [, language, name, body] of text.matchAll(BLOCK)) {
    if (language === "json" && !name) {
      const own = JSON.parse(body);
      settings = { ...settings, ...own, compilerOptions: { ...settings.compilerOptions, ...own.compilerOptions } };
    } else if (name || /^[cm]?[jt]sx?$/.test(language)) {
      files[name ?? `main.${language}`] = body;
    }
  }
  return { files, settings };
}

function takeExpectations(marked) {
  const expected = [];
  const files = {};
  for (const [name, body] of Object.entries(marked)) {
    const lines = body.split("\n").map((line, index) => {
      for (const rule of EXPECT.exec(line)?.[1].split(", ") ?? []) expected.push(`${name}:${index + 1} ${rule}`);
      return line.replace(EXPECT, "");
    });
    files[name] = lines.join("\n");
  }
  return { files, expected: expected.sort() };
}

export function parseCases(markdown) {
  const [preamble, ...sections] = markdown.split(/^## /m);
  const shared = readSection(preamble, { files: {}, settings: {} });
  return sections.map((section) => {
    const { files, settings } = readSection(section, shared);
    return { title: section.slice(0, section.indexOf("\n")), settings, ...takeExpectations(files) };
  });
}

/** Every page of test/cases, with its cases. */
export function casePages() {
  const folder = path.join(root, "test/cases");
  const pages = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".md") && name !== "README.md");
  return pages.map((page) => ({ page, cases: parseCases(fs.readFileSync(path.join(folder, page), "utf8")) }));
}
