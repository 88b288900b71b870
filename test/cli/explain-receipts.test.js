import { expect, onTestFinished, test } from "vitest";
import { removeFolder, scratchFolder, writeFiles } from "../support/scratch.js";
import { fieldlint, TSCONFIG } from "./support.js";

const FILES = {
  "tsconfig.json": { compilerOptions: { ...TSCONFIG.compilerOptions, experimentalDecorators: true, emitDecoratorMetadata: true } },
  "search.ts": `import { Type } from "class-transformer";
import { IsInt, IsOptional, IsString } from "class-validator";
export class Search {
  @IsString() term!: string;
  @Type(() => Number) @IsInt() page: number = 1;
  @IsOptional() @IsInt() size?: number;
  sort?: string;
}`,
  "books.ts": `import { Controller, Get, Query, ValidationPipe } from "@nestjs/common";
import { Search } from "./search.js";
@Controller()
export class Books {
  @Get() find(@Query(new ValidationPipe({ whitelist: true, transform: true })) search: Search) {}
}`,
  "main.ts": `import { Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { Books } from "./books.js";
@Module({ controllers: [Books] })
class Shop {}
void NestFactory.create(Shop);`,
};

test("explain shows what a handler receives for each field", () => {
  const folder = writeFiles(scratchFolder(), FILES);
  onTestFinished(() => removeFolder(folder));
  const [{ receipts }] = JSON.parse(fieldlint(folder, ["explain", "search.ts", "--format", "json"]).stdout).classes;
  expect(receipts).toMatchObject([
    {
      receiver: "Books.find",
      format: "text",
      form: "instance",
      checks: [{ file: "books.ts", line: 5 }],
      fields: [
        { name: "term", sent: "a string", leftOut: "refused" },
        { name: "page", sent: "a number", leftOut: "the default" },
        { name: "size", sent: "refused by @IsInt", leftOut: "a key that holds undefined" },
        { name: "sort", sent: "removed: it has no validator", leftOut: "absent" },
      ],
    },
  ]);
  expect(fieldlint(folder, ["explain", "search.ts"]).stdout).toMatch(
    /Received by Books\.find at books\.ts:5[^]*an instance\n +term +sent: a string; left out: refused/,
  );
});
