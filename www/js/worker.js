// Runs in each worker. The first message is the compiled engine, and every later one is a job.
import { answer, initSync, reportReady } from "wasm:engine";

onmessage = ({ data: module }) => {
  initSync({ module });
  onmessage = ({ data }) => answer(data);
  reportReady();
};
