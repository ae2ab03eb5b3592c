import { listen } from "../pool/listen.js";
import { answerTo } from "./answer.js";
import type { Answer, Task } from "./task.js";

listen<Task, Answer>((task, control, transfer) => {
  const answer = answerTo(task, control);
  transfer.push(answer.bytes.buffer);
  return answer;
});
