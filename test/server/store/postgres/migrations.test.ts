import { expect, onTestFinished, test } from "vitest";
import { nameOf, Postgres } from "../../../../server/store/postgres/database.js";
import { MIGRATIONS, migrate } from "../../../../server/store/postgres/migrations.js";
import { lotwise } from "../../../support/commands.js";
import { newDatabase, PASSWORD, sql, withPostgres } from "../../../support/postgres.js";

function connection(url) {
  const database = new Postgres(url, { connections: 1, timeoutMs: 0 });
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

withPostgres("commits wait for the disk, whatever the database's default", async () => {
  const url = await newDatabase();
  await sql(url, `ALTER DATABASE ${url.split("/").at(-1)} SET synchronous_commit = off`);
  expect(await connection(url).query("SHOW synchronous_commit")).toEqual([{ synchronous_commit: "on" }]);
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

test("a database's name never holds any of its password", () => {
  expect(
    ["postgres://ann:s3@cret@db:5/x", "postgresql://db/x?password=s3cret", "postgres://ann:s3cret@/x?host=/run"].map(
      nameOf,
    ),
  ).toEqual(["postgres://ann@db:5/x", "postgres://db/x", "postgres://ann@localhost/x"]);
  for (const password of ["12/s3cret", "12#s3cret", "12?s3cret", "a/s3cret"])
    expect(() => nameOf(`postgres://ann:${password}@db/x`)).toThrow(
      /^the database's address must look like(?!.*s3cret)/,
    );
});
