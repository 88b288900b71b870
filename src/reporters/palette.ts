import { importModule } from "../config/import-module.js";

type Paint = (text: string) => string;

export type Palette = Record<"error" | "warn" | "frame" | "help" | "success" | "strong" | "faint", Paint>;

const keep: Paint = (text) => text;

export const PLAIN: Palette = { error: keep, warn: keep, frame: keep, help: keep, success: keep, strong: keep, faint: keep };

export async function loadColours(): Promise<Palette> {
  const { Chalk } = await importModule<typeof import("chalk")>("chalk");
  const { bold, dim } = new Chalk({ level: 1 });
  return { error: bold.red, warn: bold.yellow, frame: bold.blue, help: bold.cyan, success: bold.green, strong: bold, faint: dim };
}
