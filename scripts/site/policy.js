// The content security policy.

/** @param {{ scripts: string, styles: string, files: string }} sources */
export function policy({ scripts, styles, files }) {
  return (
    `default-src 'none'; script-src ${scripts} 'wasm-unsafe-eval'; worker-src blob:; style-src ${styles}; ` +
    `connect-src ${files}; font-src ${files}; img-src ${files}; frame-src 'self' file:; base-uri 'none'; form-action 'none'`
  );
}
