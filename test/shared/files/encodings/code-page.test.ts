import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { read } from "../samples.js";

test.each([
  ["shift_jis", "机,椅子,本棚", "山田太郎,鈴木花子,佐藤一郎"],
  ["shift_jis", "テーブル,ソファー,ランプ", "アリス,ボブ,ケン"],
  ["euc-jp", "テーブル,いす,本棚", "山田太郎,鈴木花子,佐藤一郎"],
  ["gbk", "桌子,椅子,书架", "王伟,李娜,张敏"],
  ["big5", "桌子,椅子,書架", "王偉,李娜,張敏"],
  ["euc-kr", "책상,의자,책장", "김민수,이영희,박지훈"],
  ["windows-1251", "Стол,Стул,Полка", "Иван,Мария,Ольга"],
  ["koi8-r", "Стол,Стул,Полка", "Иван,Мария,Ольга"],
  ["ibm866", "Стол,Стул,Полка", "Иван,Мария,Ольга"],
  ["windows-1250", "Stół,Krzesło,Półka", "Łukasz,Małgorzata,Paweł"],
  ["windows-1250", "Stůl,Židle,Skříň", "Jiří,Tomáš,Věra"],
  ["windows-1252", "Théière,Bûche,Crêpière", "Zoë,René,Ann"],
  ["windows-1252", "Café,Shed,Lamp", "Ann,Bo,Cy"],
  ["windows-1252", "Tür,Stühle,Größe", "Jörg,Müller,Ann"],
  ["windows-1252", "Sofá,Baúl,Cañón", "José,Begoña,João"],
  ["windows-1252", "Bord,Skåp,Stol", "Søren,Åse,Bjørn"],
  ["windows-1252", "Desk,£ jar,Ann’s lamp", "Ann,Bo,Cy"],
  ["windows-1253", "Τραπέζι,Καρέκλα,Ράφι", "Γιώργος,Μαρία,Νίκος"],
  ["windows-1254", "Masa,Kitaplık,Çiçek", "Ayşe,Çağrı,Işıl"],
  ["windows-1255", "שולחן,כיסא,מדף", "דוד,שרה,משה"],
  ["windows-1256", "طاولة,كرسي,رف", "أحمد,فاطمة,علي"],
  ["windows-874", "โต๊ะ,เก้าอี้,ชั้น", "สมชาย,มาลี,สุดา"],
  ["windows-1257", "Stalas,Kėdė,Lentyna", "Rūta,Šarūnas,Eglė"],
  ["macintosh", "Théière,Bûche,Crêpière", "Zoë,René,Ann"],
])("%s is detected from %s", (encoding, lots, people) => {
  const text = `Bidder,${lots}\n${people.replaceAll(",", ",10,20,30\n")},1,2,3\n`;
  const { market, warnings } = read(iconv.encode(text, encoding));
  expect(market).toEqual(read(text).market);
  expect(warnings).toEqual([expect.stringMatching(/not UTF-8, so it was read as .* give --encoding/)]);
});

test("a code page can be chosen", () => {
  const bytes = Buffer.from("Bidder,\xa3\xf3d\x9f\nAnn,1\n", "latin1");
  expect(read(bytes).warnings[0]).toMatch(/read as Windows-1250. If "Łódź" looks wrong/);
  expect(read(bytes, { encoding: "windows-1252" })).toMatchObject({
    warnings: [],
    market: { items: [{ name: "£ódŸ" }] },
  });
  expect(() => read(bytes, { encoding: "utf-8" })).toThrow(/not valid utf-8/);
  expect(() => read(bytes, { encoding: "klingon" })).toThrow(/"klingon" is not an encoding/);
});
