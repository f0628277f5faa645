// The script of a worker that runs the whole engine.
import { answer, initSync } from "wasm:engine";
import { work } from "./worker.js";

work(initSync, answer);
