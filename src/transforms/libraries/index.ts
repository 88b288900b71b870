import type { Library } from "../record/library.js";
import { angular } from "./angular.js";
import { classTransformer } from "./class-transformer.js";
import { classValidator } from "./class-validator.js";
import { dataclass } from "./dataclass.js";
import { effectData, effectRequest, effectSchema, effectSchemaRequest } from "./effect.js";
import { nestGraphql, typeGraphql } from "./graphql.js";
import { immutable } from "./immutable.js";
import { lit } from "./lit.js";
import { mikroOrm } from "./mikro-orm.js";
import { mobx } from "./mobx.js";
import { nest, nestMappedTypes, nestSwagger } from "./nest.js";
import { nestMongoose } from "./nest-mongoose.js";
import { objection } from "./objection.js";
import { sequelize } from "./sequelize.js";
import { sequelizeCore } from "./sequelize-core.js";
import { sequelizeTypescript } from "./sequelize-typescript.js";
import { typegoose } from "./typegoose.js";
import { typeorm } from "./typeorm.js";

export const LIBRARIES: readonly Library[] = [
  angular,
  classTransformer,
  classValidator,
  dataclass,
  effectData,
  effectRequest,
  effectSchema,
  effectSchemaRequest,
  immutable,
  lit,
  mikroOrm,
  mobx,
  nestMongoose,
  objection,
  nest,
  nestGraphql,
  nestMappedTypes,
  nestSwagger,
  sequelize,
  sequelizeCore,
  sequelizeTypescript,
  typeGraphql,
  typegoose,
  typeorm,
];
