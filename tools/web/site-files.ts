/** The names of the page's files, which the build, the server and the static site agree on. */
export const PAGE_FOLDER = 'web';
export const SITE_WORKER = 'worker.js';
/** The volumes of a new system, and the name of their release. */
export const SITE_IMAGE = 'image.zip';
export const RELEASE_IN_IMAGE = 'release.txt';
/** In index.html. `greenbar site` changes the one to the other. */
export const SERVED_MARK = 'data-system="served"';
export const STATIC_MARK = 'data-system="in-browser"';
