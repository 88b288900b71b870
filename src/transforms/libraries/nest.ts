import type { Mapping, PipeSpec } from "../record/input.js";
import { defineLibrary } from "../record/library.js";
import { type ConverterOption, converting } from "./class-transformer.js";
import { validating, type ValidatorOption } from "./class-validator.js";

const PIPE_OPTIONS = [
  "transform",
  "transformOptions",
  "expectedType",
  "disableErrorMessages",
  "errorHttpStatusCode",
  "exceptionFactory",
  "forbidUnknownValues",
  "maxErrorMessagesLength",
  "transformerPackage",
  "validateCustomDecorators",
  "validatorPackage",
] as const;

type PipeOption = (typeof PIPE_OPTIONS)[number] | "items";

const validationPipe: PipeSpec<PipeOption> = {
  givesInstance: "transform",
  ownOptions: PIPE_OPTIONS,
  converterOptions: "transformOptions",
  classOption: "expectedType",
  harmlessOverrides: ["createExceptionFactory", "flattenValidationErrors", "mapChildrenToValidationErrors", "transformPrimitive"],
};

export const nest = defineLibrary<PipeOption | ValidatorOption | ConverterOption>({
  name: "Nest",
  recognise: { packages: ["@nestjs/common"] },
  partly: true,
  combiners: ["applyDecorators"],
  input: {
    pipeline: {
      validator: validating,
      converter: converting,
      pipes: {
        ValidationPipe: validationPipe,
        ParseArrayPipe: { ...validationPipe, instanceByDefault: true, classOption: "items", ofList: true },
      },
      method: "transform",
      starter: "NestFactory",
      installer: "useGlobalPipes",
      provider: { key: "provide", token: "APP_PIPE", value: "useValue", class: "useClass", factory: "useFactory" },
      optional: "Optional",
      decorator: "UsePipes",
    },
    sources: {
      Body: { format: "json", property: "body" },
      Query: { format: "text", property: "query", parserSetting: "query parser" },
      Param: { format: "text", property: "params" },
    },
    uploads: ["UploadedFile", "UploadedFiles"],
    updaters: ["Patch", "Put"],
  },
});

export const mappings = <Own extends string = never>(partial: Omit<Mapping<Own>, "takes">): Record<string, Mapping<Own>> => ({
  PartialType: { takes: "all", ...partial },
  PickType: { takes: "listed" },
  OmitType: { takes: "unlisted" },
  IntersectionType: { takes: "merged" },
});

/** Where the Nest CLI, webpack and Nx are told of compiler plugins. */
export const BUILD_FILES = ["nest-cli.json", ".nest-cli.json", ".nestcli.json", "nest.json", "project.json", "webpack.config.js"];

export const nestMappedTypes = defineLibrary({
  name: "@nestjs/mapped-types",
  recognise: { packages: ["@nestjs/mapped-types"] },
  input: { mappings: mappings<never>({ optional: "validated" }) },
});

export const nestSwagger = defineLibrary<"required" | "readOnly" | "format" | "type" | "items">({
  name: "@nestjs/swagger",
  recognise: { packages: ["@nestjs/swagger"] },
  input: {
    mappings: mappings({ optional: "described" }),
    describing: {
      decorators: { ApiProperty: "field", ApiPropertyOptional: "optional", ApiHideProperty: "hidden", ApiResponseProperty: "hidden" },
      optional: { required: false },
      hidden: { readOnly: [true], format: ["binary"], type: ["file"] },
      items: "items",
      plugin: { files: BUILD_FILES, names: ["@nestjs/swagger", "@nestjs/swagger/plugin"] },
    },
  },
});
