// Runs in each worker. The first message is a compiled module, and every later one is a job.
// The build makes one script for each module, with that module's bindings in place of these.
import { answer, initSync, reportReady } from "wasm:engine";

onmessage = ({ data: module }) => {
  initSync({ module });
  onmessage = ({ data }) => answer(data);
  reportReady();
};
