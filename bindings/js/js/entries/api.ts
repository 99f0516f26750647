// `lib/elk-api.js`: the class without the engine, for a page that leaves all layouts to a worker.

export { Client as default } from "../elk/client.js";
