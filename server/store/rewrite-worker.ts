import { LotwiseError } from "../../shared/basics/errors.js";
import { serveCalls } from "../threads.js";
import { causeOf, checkpoint, connect } from "./connection.js";

export type RewriteCalls = { rewrite: { input: string; output: undefined } };

// On a large database this takes seconds, in which the server's own thread must go on answering.
serveCalls<RewriteCalls>({
  async rewrite(file) {
    const database = connect(file);
    try {
      database.exec("PRAGMA synchronous = FULL; VACUUM");
      checkpoint(database);
    } catch (error) {
      throw new LotwiseError("storage-failed", causeOf(error));
    } finally {
      database.close();
    }
  },
});
