/** What a worker does with each request. */

import { Batcher } from "./batcher";
import type { Question, Reply, Request } from "./messages";
import { failureOf } from "./module";
import type { Program } from "./protocol";
import { Services } from "./services";
import { Stepper } from "./stepper";

function answer(services: Services, question: Question): unknown {
  switch (question.service) {
    case "words":
      return services.words(question.language);
    case "hover":
    case "complete":
      return services[question.service](question.code, question.offset);
    default:
      return services[question.service](question.code);
  }
}

function run(services: Services, program: Program, reply: (reply: Reply) => void): void {
  const batcher = new Batcher((batch) => reply({ kind: "output", batch }));
  reply({ kind: "running" });
  let ending;
  try {
    ending = services.stream(program, batcher);
  } finally {
    batcher.flush();
  }
  reply({ kind: "ended", ending });
}

/** Gives the handler of a worker's requests. */
export function serve(reply: (reply: Reply) => void): (request: Request) => void {
  let services: Services | null = null;
  let stepper: Stepper | null = null;

  function handle(request: Request): void {
    if (request.kind === "module") services = new Services(request.module);
    else if (services === null) throw new Error("the worker has no module");
    else if (request.kind === "ask") reply({ kind: "answer", answer: answer(services, request) });
    else if (request.kind === "run") run(services, request.program, reply);
    else if (request.kind === "start") stepper = Stepper.start(request.program, reply);
    else if (request.kind === "go") stepper?.go(request.goal);
    else if (request.kind === "pause") stepper?.pause();
    else stepper?.setBreakpoints(request.lines);
  }

  return (request) => {
    try {
      handle(request);
    } catch (thrown) {
      reply({ kind: "failed", ...failureOf(thrown) });
    }
  };
}
