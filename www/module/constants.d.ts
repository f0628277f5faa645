/** The engine's address beside the module. The build fills it in. */
declare const ENGINE_PATH: string;
