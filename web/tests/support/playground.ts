/** The playground as a user meets it, by roles and names. */

import type { Locator, Page } from "playwright-core";
import { encodeLink } from "../../src/stored/link";
import { newProject, type Project } from "../../src/stored/project";

export class Playground {
  readonly editor: Locator;
  readonly slider: Locator;

  constructor(
    readonly page: Page,
    readonly base: string,
  ) {
    this.editor = page.getByRole("textbox", { name: "Program", exact: true });
    this.slider = page.getByRole("slider");
  }

  async open(path = ""): Promise<void> {
    await this.page.goto(this.base + path);
  }

  /** Opens a program by its link, and waits until the stepper has counted some of its steps. */
  async openProgram(program: string, rest: Partial<Project> = {}): Promise<void> {
    await this.open(await encodeLink(newProject("listack", program, rest)));
    await this.page.locator("#narration", { hasNotText: "Loading" }).waitFor();
  }

  async newTab(): Promise<Playground> {
    return new Playground(await this.page.context().newPage(), this.base);
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  region(name: string): Locator {
    return this.page.getByRole("region", { name, exact: true });
  }

  async press(name: string, times = 1): Promise<void> {
    for (let done = 0; done < times; done++) await this.button(name).click();
  }

  async choose(menu: string, label: string): Promise<void> {
    await this.page.getByRole("combobox", { name: menu }).selectOption({ label });
  }

  async write(program: string): Promise<void> {
    await this.editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(program);
  }

  /** Runs to the end, and gives the output. */
  async run(): Promise<string> {
    await this.press("Run");
    await this.page.locator("#status:not([data-tone=busy])").waitFor();
    return this.output();
  }

  readonly program = async (): Promise<string> =>
    (await this.editor.locator(".cm-line").allTextContents()).join("\n");
  readonly output = async (): Promise<string> => (await this.region("Output").textContent()) ?? "";
  readonly status = (): Promise<string | null> => this.page.locator("#status").textContent();
  readonly narration = (): Promise<string | null> => this.page.locator("#narration").textContent();
  readonly position = (): Promise<string | null> => this.page.locator("#position").textContent();
  readonly alert = (): Promise<string | null> => this.page.getByRole("alert").textContent();
  readonly selection = (): Promise<string> => this.page.evaluate(() => String(getSelection()));
  readonly current = async (): Promise<string> =>
    (await this.page.locator(".current-item").allTextContents()).join("");

  /** The stack and the queue, as `--debug` writes them. */
  readonly rows = async (): Promise<string> => {
    const items = (name: string): Promise<string[]> =>
      this.region(name).getByRole("listitem").allTextContents();
    return [...(await items("Stack")), "|", ...(await items("Queue"))].join(" ");
  };
}
