import assert from "node:assert/strict";
import { examples } from "../site/examples";
import { eventually, visit } from "./support/browser";

visit("each language starts with a program that runs", async (site) => {
  await site.open();
  assert.equal(await site.run(), "9\n");
  await eventually(site.rows, "9 |");
  await site.press("Step");
  await eventually(site.rows, "1 | + 2 * 3");
  for (const [language, output] of Object.entries({ Stacky: "[ 9 <]\n", FORAY: "=> 9\n", XY: "9\n" })) {
    await site.choose("Language", language);
    assert.equal(await site.run(), output);
  }
});

visit("every example of the menu runs, with the input and the files that it needs", async (site) => {
  await site.open();
  for (const { name, title } of examples) {
    await site.choose("Examples", title);
    assert.notEqual(await site.run(), "", name);
    assert.match(
      (await site.status()) ?? "",
      name === "bad_value.ls" ? /with status 1$/ : /^Finished in [\d.]+ m?s$/,
      name,
    );
  }
});

visit("a program gets the input, the arguments and the data files", async (site) => {
  await site.openProgram('read_all upper print  args  "examples/data/access.log" read_lines len');
  await site.page.getByRole("textbox", { name: "Standard input" }).fill("één\ntwo\n");
  await site.page.getByRole("textbox", { name: "Arguments" }).fill('a "b c"');
  assert.equal(await site.run(), 'ÉÉN\nTWO\n["a", "b c"] 7\n');
  await site.press("Files");
  await site.page.getByRole("dialog").getByText("examples/data/spending.csv").click();
  await site.page.getByRole("dialog").getByText("date,category").waitFor();
});

visit("output comes while an endless loop runs, the editor still works, and Stop ends it", async (site) => {
  await site.openProgram('"begun" println {true} while {}');
  await site.press("Run");
  await eventually(site.output, "begun\n");
  await site.write("6 * 7 nonsense ");
  await site.button("1 problem").waitFor();
  await site.press("Stop");
  await eventually(site.status, "Stopped");
  assert.equal(await site.output(), "begun\n");
  await site.write("6 * 7");
  assert.equal(await site.run(), "42\n");
});

visit("a new run replaces one that is under way", async (site) => {
  await site.openProgram('{true} while {"old" println 20_000 times {}}');
  await site.press("Run");
  await eventually(site.output, /old/);
  await site.write('"new" println');
  assert.equal(await site.run(), "new\n");
});

const RUNAWAYS = {
  "endless lines": ['{true} while {"a line that is printed again and again" println}', "output"],
  "one endless line": ['{true} while {"words that are printed again and again " print}', "output"],
  "both streams in turn": [
    '{true} while {"to standard output" println "to standard error" eprintln}',
    "output",
  ],
  "runaway memory": ['"x" {true} while {dup .+}', "memory"],
  "endless recursion": ['def: "down" [] {down 1} down', "memory"],
} as const;

for (const [name, [program, limit]] of Object.entries(RUNAWAYS)) {
  visit(`a limit ends ${name}, and the next run is normal`, async (site) => {
    await site.openProgram(program);
    await site.run();
    assert.equal(await site.status(), `Reached the ${limit} limit`);
    assert.match(await site.region("Output").locator(".report").last().innerText(), new RegExp(limit));
    await site.write("6 * 7");
    assert.equal(await site.run(), "42\n");
  });
}

visit("long output is whole and in order", async (site) => {
  await site.openProgram('1 range 30_000 each {println}  20_000 times {"😀x" print}');
  const lines = Array.from({ length: 30_000 }, (_, index) => `${index + 1}\n`);
  assert.ok((await site.run()) === lines.join("") + "😀x".repeat(20_000));
});

visit("an error is the command's report, and its place follows later edits", async (site) => {
  await site.openProgram('"😀" drop\n"3" * 1.5 drop2');
  assert.match(
    await site.run(),
    /^error: no variant of `\*` takes \[String, Float\]\n --> main.ls:2:5\n {2}\|\n2 \| "3" \* 1.5/,
  );
  await site.press("main.ls:2:5");
  await eventually(site.selection, "*");
  await site.editor.press("ControlOrMeta+Home");
  await site.page.keyboard.insertText("# more\n");
  await site.press("main.ls:2:5");
  await eventually(site.selection, "*");
});

visit("a program's text is never taken for HTML", async (site) => {
  const tag = "<img src=x id=made>";
  await site.openProgram(`"${tag}" dup println dup eprintln dup @>v dup * 1.5`, { files: { [tag]: tag } });
  assert.ok((await site.run()).startsWith(`${tag}\n${tag}\n`));
  await site.press("To error");
  await eventually(site.narration, /^Error/);
  assert.ok((await site.rows()).includes(tag));
  assert.ok((await site.region("Variables").innerText()).includes(tag));
  await site.editor.pressSequentially(" ");
  await site.press("Drafts");
  assert.ok((await site.page.getByRole("dialog").innerText()).includes(tag));
  assert.equal(await site.page.locator("#made").count(), 0);
});

visit("an engine that cannot be fetched is reported, and the draft is still kept", async (site) => {
  await site.page.context().route("**/*.wasm", (route) => route.abort());
  await site.open();
  await eventually(site.alert, /engine could not be loaded/);
  await site.write("6 * 7");
  await site.page.context().unrouteAll();
  await site.page.reload();
  assert.equal(await site.run(), "42\n");
});
