import type { Services } from "../src/engine/services";
import type { Language } from "../src/engine/protocol";
import { encodeLink } from "../src/stored/link";
import { type Html, markup } from "./html";
import type { Sample } from "./samples";

function highlighted(services: Services, language: Language, text: string): Html {
  let end = 0;
  const parts = services.highlight({ language, text }).map(({ from, to, category }) => {
    const part = markup`${text.slice(end, from)}<span class="token-${category}">${text.slice(from, to)}</span>`;
    end = to;
    return part;
  });
  return markup`${parts}${text.slice(end)}`;
}

/** `root` leads from the page to the playground. The page's script runs the program that the link holds. */
export async function sampleHtml(services: Services, sample: Sample, root: string): Promise<Html> {
  const { kind, shown, remark, printed, project, isTrace } = sample;
  const code = kind === "program" ? highlighted(services, project?.language ?? "listack", shown) : shown;
  const actions =
    project !== null &&
    markup`<div class="sample-actions">${
      !isTrace && markup`<button type="button" class="quiet" data-icon="play">Run</button>`
    }<a class="button quiet" data-icon="open" href="${root}index.html${await encodeLink(project)}" title="Open in the playground">${
      isTrace ? "Open in the stepper" : "Open"
    }</a></div>`;
  return markup`<div class="sample ${kind}"><div class="sample-source"><pre><code>${code}</code></pre>${
    remark !== "" && markup`<span class="remark">${remark}</span>`
  }</div>${actions}${printed !== "" && markup`<pre class="printed">${printed}</pre>`}</div>`;
}
