import path from "node:path";
import { caseSuite } from "./support/case-suite.js";

caseSuite(path.join(import.meta.dirname, "cases/members"));
