import type { Library } from "../record/library.js";
import { classTransformer } from "./class-transformer.js";
import { dataclass } from "./dataclass.js";
import { effectData, effectSchema } from "./effect.js";
import { immutable } from "./immutable.js";
import { lit } from "./lit.js";
import { mobx } from "./mobx.js";
import { sequelize } from "./sequelize.js";
import { sequelizeTypescript } from "./sequelize-typescript.js";
import { typeorm } from "./typeorm.js";

export const LIBRARIES: readonly Library[] = [
  classTransformer,
  dataclass,
  effectData,
  effectSchema,
  immutable,
  lit,
  mobx,
  sequelize,
  sequelizeTypescript,
  typeorm,
];
