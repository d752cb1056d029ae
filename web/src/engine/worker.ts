/** The script of a Web Worker. */

import type { Request } from "./messages";
import { serve } from "./serve";

const handle = serve((reply) => postMessage(reply));
addEventListener("message", (event: MessageEvent<Request>) => handle(event.data));
