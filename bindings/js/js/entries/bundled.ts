// `lib/elk.bundled.js`: the class with the engine.

import type { ELKConstructorArguments } from "../../types/elk-api.js";
import { Client } from "../elk/client.js";
import { LocalWorker } from "../elk/service.js";

export default class ELK extends Client {
  constructor(args?: ELKConstructorArguments) {
    super(args, () => new LocalWorker());
  }
}
