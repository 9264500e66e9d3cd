import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { readAddress } from "../../../../server/store/postgres/address.js";
import { encryptionOf } from "../../../../server/store/postgres/tls.js";
import { scratchFile, scratchFolder } from "../../../support/commands.js";

const nameOf = (url) => readAddress(url).name;
const placesOf = (url) => readAddress(url).hosts.map(({ name, port }) => `${name} ${port}`);

function environment(variables) {
  onTestFinished(() => vi.unstubAllEnvs());
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
}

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

test("hosts and ports come in lists, from the parameters, the address or the environment", () => {
  environment({ PGHOST: "e,f", PGPORT: "9" });
  expect(placesOf("postgres://u@a:1,[::1],%2Frun:3/x")).toEqual(["a 1", "::1 5432", "/run 3"]);
  expect(placesOf("postgres://a:1/x?host=b,c&port=2")).toEqual(["b 2", "c 2"]);
  expect(placesOf("postgres:///x")).toEqual(["e 9", "f 9"]);
  expect(() => placesOf("postgres://a,b,c/x?port=1,2")).toThrow(/as many ports as hosts/);
  for (const host of ["a:70000", "a:b", "::1"])
    expect(() => placesOf(`postgres://${host}/x`)).toThrow(/must look like/);
});

test.each([
  "postgres://ann:s3@cr%2Fet@db:5/x%20y?options=-c+search_path%3Dlots&application_name=a",
  "postgres://ann:100%@db/x",
  "postgres://ann:two%20words@[::1]:6/x",
  "postgresql://%2Frun%2Fpostgresql/x?user=ann&password=a%26b",
  "postgres://ann@/x?host=/run&port=7",
  "postgres://ann@db/?dbname=x",
])("%s leads where the driver alone would lead", (url) => {
  const seen = (address) => {
    const { password, ...rest } = new pg.Client(address).connectionParameters;
    return { password, ...rest };
  };
  expect(seen(readAddress(url).hosts[0].url)).toEqual(seen(url));
});

test("every address keeps each check that the driver alone would make", () => {
  environment({ HOME: scratchFolder() });
  const silenced = vi.spyOn(process, "emitWarning").mockReturnValue();
  onTestFinished(() => silenced.mockRestore());
  const checksOf = (ssl) => {
    if (!ssl) return "none";
    const { rejectUnauthorized = true, checkServerIdentity, ca = "public" } = ssl;
    return rejectUnauthorized ? `${ca} authority${checkServerIdentity ? "" : " and name"}` : "encryption";
  };
  const modes = ["", "disable", "allow", "prefer", "require", "verify-ca", "verify-full", "no-verify", "junk"];
  const root = `sslrootcert=${scratchFile("root.crt", "own")}`;
  const others = ["", root, "ssl=true", "ssl=0", "ssl=no-verify", "sslnegotiation=direct"];
  let compared = 0;
  for (const variable of modes) {
    vi.stubEnv("PGSSLMODE", variable);
    for (const query of modes.flatMap((mode) => others.map((other) => `${mode && `sslmode=${mode}`}&${other}`))) {
      for (const url of [`postgres://db/x?${query}`, `postgres://db/x?${query}&uselibpqcompat=true`]) {
        let driver = null;
        try {
          driver = checksOf(new pg.Client(url).ssl);
        } catch {
          continue;
        }
        const address = readAddress(url);
        const ours = encryptionOf(address, address.hosts[0]).ways.map(checksOf);
        expect(ours, `${url} with ${variable}`).toEqual(
          driver === "none" && ours.length > 1 ? ["encryption", "none"] : [driver],
        );
        compared++;
      }
    }
  }
  expect(compared).toBeGreaterThan(800);
});
