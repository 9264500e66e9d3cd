import { expect, onTestFinished } from "vitest";
import { Postgres } from "../../../../server/store/postgres/database.js";
import { MIGRATIONS, migrate } from "../../../../server/store/postgres/migrations.js";
import { lotwise } from "../../../support/commands.js";
import { eventually, holding, newDatabase, PASSWORD, sql, waitsIn, withPostgres } from "../../../support/postgres.js";

function connection(url) {
  const database = new Postgres(url);
  onTestFinished(() => database.close());
  return database;
}

withPostgres("servers that start at once run each step once, and a failed step leaves nothing", async () => {
  const url = await newDatabase();
  const steps = [...MIGRATIONS, "SELECT pg_sleep(0.1); CREATE TABLE added (a int); INSERT INTO added VALUES (1)"];
  await Promise.all([1, 2, 3, 4, 5].map(() => migrate(connection(url), steps)));
  await expect(migrate(connection(url), [...steps, "INSERT INTO added VALUES (2)", "NONSENSE"])).rejects.toThrow(
    /syntax/,
  );
  expect(await sql(url, "SELECT a FROM added")).toEqual([{ a: 1 }]);
  await expect(migrate(connection(url))).rejects.toThrow(
    `schema version ${steps.length}, and this Lotwise knows up to ${MIGRATIONS.length}`,
  );
});

withPostgres("a step gives way to the running servers while a backup holds the tables, and says so", async () => {
  const url = await newDatabase();
  await migrate(connection(url), MIGRATIONS.slice(0, 1));
  const letGo = await holding(url, "SELECT FROM lotwise_auctions");
  const refusal = migrate(connection(url)).catch((error) => error);
  await eventually(async () => expect(await waitsIn(url)).toEqual(["relation"]));
  expect(await sql(url, "SELECT FROM lotwise_auctions")).toEqual([]);
  expect((await refusal).message).toMatch(/a program such as pg_dump holds them/);
  await letGo();
  await migrate(connection(url));
});

withPostgres("a database that cannot be used is refused with the cause, and without the password", async () => {
  const url = await newDatabase();
  for (const [address, cause] of [
    [url.replace(PASSWORD, `${PASSWORD}x`), /password authentication failed/],
    [`${url}_missing`, /does not exist/],
    [await newDatabase("ENCODING 'LATIN1' TEMPLATE template0"), /its encoding is LATIN1/],
  ]) {
    const { status, stdout, stderr } = await lotwise("serve", "--port", "0", "--database", address);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^lotwise: cannot use the database postgres:\/\/lotwise@127.0.0.1:\d+\/lotwise_\w+: .*\n$/);
    expect(stderr).toMatch(cause);
    expect(stderr).not.toContain(PASSWORD);
  }
});
