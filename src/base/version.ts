/** The version in package.json, which a test holds it to. It stands here so that analysis needs no file system. */
export const PROGRAM_VERSION = '0.1.0';
