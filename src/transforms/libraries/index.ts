import type { Library } from "../record/library.js";
import { classTransformer } from "./class-transformer.js";
import { classValidator } from "./class-validator.js";
import { dataclass } from "./dataclass.js";
import { effectData, effectSchema } from "./effect.js";
import { nestGraphql, typeGraphql } from "./graphql.js";
import { immutable } from "./immutable.js";
import { lit } from "./lit.js";
import { mobx } from "./mobx.js";
import { nest, nestMappedTypes, nestSwagger } from "./nest.js";
import { sequelize } from "./sequelize.js";
import { sequelizeTypescript } from "./sequelize-typescript.js";
import { typeorm } from "./typeorm.js";

export const LIBRARIES: readonly Library[] = [
  classTransformer,
  classValidator,
  dataclass,
  effectData,
  effectSchema,
  immutable,
  lit,
  mobx,
  nest,
  nestGraphql,
  nestMappedTypes,
  nestSwagger,
  sequelize,
  sequelizeTypescript,
  typeGraphql,
  typeorm,
];
