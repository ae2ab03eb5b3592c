import { listen } from "./listen.js";
import { solveJob } from "./solve-job.js";

listen(solveJob);
