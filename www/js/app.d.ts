/** Loads the page's WebAssembly module and runs it. The script that Trunk adds declares this. */
declare function wasm_bindgen(options: { module_or_path: Response }): Promise<unknown>;
