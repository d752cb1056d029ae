import assert from "node:assert/strict";
import { eventually, visit } from "./support/browser";

visit("the engine colours the program as it is typed", async (site) => {
  await site.open();
  await site.write('"😀" len 42 # why');
  const coloured = (category: string) => () => site.editor.locator(`.token-${category}`).allTextContents();
  await eventually(coloured("string"), ['"😀"']);
  await eventually(coloured("builtin"), ["len"]);
  await eventually(coloured("number"), ["42"]);
  await eventually(coloured("comment"), ["# why"]);
});

visit("a mistake is marked as one types, and its fix mends it", async (site) => {
  const marked = () => site.editor.locator(".cm-lintRange").allTextContents();
  await site.open();
  await site.write('"😀" pritnln ');
  await eventually(marked, ["pritnln"]);
  await site.press("1 problem");
  const problem = site.page.getByRole("dialog").getByRole("listitem");
  assert.match(await problem.innerText(), /pritnln.*println/s);
  await problem.getByRole("button", { name: "println" }).click();
  await eventually(site.program, '"😀" println ');
  await eventually(marked, []);
});

visit("a change of language keeps the text and checks it again", async (site) => {
  await site.open();
  await site.write("(dup *) :square 7 square;");
  await site.editor.locator(".cm-lintRange").first().waitFor();
  await site.choose("Language", "FORAY");
  await eventually(() => site.editor.locator(".cm-lintRange").count(), 0);
  assert.equal(await site.run(), "=> 49\n");
});

visit("hover and F1 explain a word", async (site) => {
  const tip = site.page.getByRole("tooltip");
  await site.openProgram("1 2 swap dup");
  await site.editor.getByText("swap", { exact: true }).hover();
  assert.match(await tip.innerText(), /Exchanges the top two items/);
  await site.page.mouse.move(0, 0);
  await tip.waitFor({ state: "detached" });
  await site.editor.press("End");
  await site.editor.press("F1");
  assert.match(await tip.innerText(), /Copies the top item/);
  await site.editor.press("Escape");
  await tip.waitFor({ state: "detached" });
});

visit("a word is completed, and Enter alone completes nothing", async (site) => {
  await site.open();
  await site.write('"a" ');
  await site.editor.pressSequentially("upp");
  await site.page.getByRole("option", { name: "upper", exact: true }).click();
  await site.editor.pressSequentially(" print");
  await site.page.getByRole("option", { name: "println", exact: true }).waitFor();
  await site.editor.press("Enter");
  await eventually(site.program, '"a" upper print\n');
});

visit("Format tidies the program, and can be undone", async (site) => {
  await site.openProgram("1+2 ,3\n{ dup }");
  await site.press("Format");
  await eventually(site.program, "1 + 2, 3\n{dup}\n");
  await site.editor.press("ControlOrMeta+z");
  await eventually(site.program, "1+2 ,3\n{ dup }");
});

visit("Format leaves a program with a syntax error as it is", async (site) => {
  await site.openProgram("{ 1+2");
  await site.press("Format");
  await eventually(site.output, /error/);
  assert.equal(await site.program(), "{ 1+2");
});
