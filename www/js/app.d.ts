/** The page's WebAssembly module, as the script that Trunk adds declares it. */
declare const wasm_bindgen: {
  (options: { module_or_path: Response }): Promise<unknown>;
  mount(assets: { engine: string; worker: string; isOffline: boolean }, showFailure: (message: string) => void): void;
};
